//! Sorts rows and drops their duplicates.
//!
//! A row is packed into one integer, from as many bits of each column as its range needs, and the
//! integers are sorted by radix from the top. Only rows that need over 128 bits are compared column
//! by column.

use std::ops::{BitOr, Shl};

use rayon::prelude::*;
use squid_dl_facts::Table;

use super::{PARALLEL_ROWS, SetRef, by_width};

/// The given columns of `table`, as distinct rows in ascending order of their words.
pub(crate) fn sorted_distinct(table: &Table, columns: &[usize]) -> Table {
    let values = project_if_sorted(table, columns).unwrap_or_else(|| {
        let fields = fields(table, columns);
        match fields[0].shift + fields[0].bits {
            bits if columns.len() == 1 && 1u64 << bits <= table.len() as u64 * 64 => {
                by_bitmap(table, fields[0])
            }
            bits @ ..=64 => by_radix::<[u32; 2]>(table, &fields, bits),
            bits @ ..=128 => by_radix::<[u32; 4]>(table, &fields, bits),
            _ => by_comparison(table, columns),
        }
    });
    Table::from_values(columns.len(), values)
}

/// Whether the rows are distinct and in ascending order.
pub(super) fn is_sorted_distinct(table: &Table) -> bool {
    by_width!(table.arity(), |width| {
        let rows = table.values().chunks_exact(width);
        rows.clone().zip(rows.skip(1)).all(|(row, next)| row < next)
    })
}

fn project_if_sorted(table: &Table, columns: &[usize]) -> Option<Vec<u32>> {
    let mut values = Vec::new();
    let mut previous: Option<&[u32]> = None;
    for row in table.values().chunks_exact(table.arity()) {
        if let Some(previous) = previous {
            let Some(&column) = columns.iter().find(|&&column| row[column] != previous[column])
            else {
                continue;
            };
            if row[column] < previous[column] {
                return None;
            }
        }
        values.extend(columns.iter().map(|&column| row[column]));
        previous = Some(row);
    }
    Some(values)
}

/// Where a column lies in a packed row.
#[derive(Clone, Copy)]
struct Field {
    column: usize,
    least: u32,
    bits: u32,
    shift: u32,
}

fn fields(table: &Table, columns: &[usize]) -> Vec<Field> {
    let field = |&column: &usize| {
        let values = table.values().chunks_exact(table.arity()).map(|row| row[column]);
        let (least, most) =
            values.fold((u32::MAX, 0), |(least, most), value| (least.min(value), most.max(value)));
        Field { column, least, bits: (32 - (most - least).leading_zeros()).max(1), shift: 0 }
    };
    let mut fields: Vec<Field> = if table.len() < PARALLEL_ROWS {
        columns.iter().map(field).collect()
    } else {
        columns.par_iter().map(field).collect()
    };
    let mut shift = 0;
    for field in fields.iter_mut().rev() {
        field.shift = shift;
        shift += field.bits;
    }
    fields
}

fn by_bitmap(table: &Table, field: Field) -> Vec<u32> {
    let mut words = vec![0u64; (1usize << field.bits).div_ceil(64)];
    for row in table.values().chunks_exact(table.arity()) {
        let offset = row[field.column] - field.least;
        words[offset as usize / 64] |= 1 << (offset % 64);
    }
    let mut values = Vec::new();
    SetRef::Bits { first: 0, len: 0, words: &words }.append_to(&mut values);
    values.iter_mut().for_each(|value| *value += field.least);
    values
}

fn by_comparison(table: &Table, columns: &[usize]) -> Vec<u32> {
    let project = |row: u32| columns.iter().map(move |&column| table.row(row as usize)[column]);
    let mut rows: Vec<u32> = (0..table.len() as u32).collect();
    rows.sort_unstable_by(|&a, &b| project(a).cmp(project(b)));
    rows.dedup_by(|a, b| project(*a).eq(project(*b)));
    rows.into_iter().flat_map(project).collect()
}

/// A packed row. It is stored as words, so that a buffer of them can be unpacked in place.
trait Packed: Copy + Eq + Default + Send + Sync {
    type Number: Copy
        + Ord
        + Default
        + From<u32>
        + BitOr<Output = Self::Number>
        + Shl<u32, Output = Self::Number>;

    fn new(number: Self::Number) -> Self;

    fn number(self) -> Self::Number;

    fn word_at(self, shift: u32) -> u32;

    fn into_words(keys: Vec<Self>) -> Vec<u32>;

    fn words_mut(&mut self) -> &mut [u32];

    /// `bits` bits, from 1 to 32, starting at `shift`.
    #[inline(always)]
    fn digit(self, shift: u32, bits: u32) -> u32 {
        self.word_at(shift) & (u32::MAX >> (32 - bits))
    }

    #[inline(always)]
    fn pack(row: &[u32], fields: &[Field]) -> Self {
        let mut number = Self::Number::default();
        for field in fields {
            number = number | Self::Number::from(row[field.column] - field.least) << field.shift;
        }
        Self::new(number)
    }

    #[inline(always)]
    fn unpack(self, fields: &[Field], row: &mut [u32]) {
        for (value, field) in row.iter_mut().zip(fields) {
            *value = self.digit(field.shift, field.bits) + field.least;
        }
    }
}

macro_rules! packed {
    ($words:literal, $number:ty) => {
        impl Packed for [u32; $words] {
            type Number = $number;

            #[inline(always)]
            fn new(number: $number) -> Self {
                std::array::from_fn(|word| (number >> (32 * word)) as u32)
            }

            #[inline(always)]
            fn number(self) -> $number {
                (0..$words)
                    .fold(0, |number, word| number | <$number>::from(self[word]) << (32 * word))
            }

            #[inline(always)]
            fn word_at(self, shift: u32) -> u32 {
                (self.number() >> shift) as u32
            }

            fn into_words(keys: Vec<Self>) -> Vec<u32> {
                keys.into_flattened()
            }

            #[inline(always)]
            fn words_mut(&mut self) -> &mut [u32] {
                self
            }
        }
    };
}
packed!(2, u64);
packed!(4, u128);

/// The widest digit, chosen so that the heads of all its buckets stay in cache.
const DIGIT_BITS: u32 = 11;
/// Runs this short are left to the comparison sort.
const SHORT: usize = 24;

fn by_radix<K: Packed>(table: &Table, fields: &[Field], bits: u32) -> Vec<u32> {
    let mut keys: Vec<K>;
    if table.len() < PARALLEL_ROWS {
        keys = table.rows().map(|row| K::pack(row, fields)).collect();
        sort(&mut keys, bits, &mut Vec::new());
    } else {
        keys = vec![K::default(); table.len()];
        let digit_bits = (table.len() / 2048).ilog2().min(DIGIT_BITS - 1).min(bits);
        let buckets = distribute(table, fields, bits - digit_bits, digit_bits, &mut keys);
        buckets
            .into_par_iter()
            .for_each_init(Vec::new, |scratch, bucket| sort(bucket, bits - digit_bits, scratch));
    }
    keys.dedup();
    unpack_all(keys, fields)
}

fn unpack_all<K: Packed>(mut keys: Vec<K>, fields: &[Field]) -> Vec<u32> {
    if fields.len() * 4 == size_of::<K>() {
        keys.iter_mut()
            .for_each(|key| (*key).unpack(&fields[..size_of::<K>() / 4], key.words_mut()));
        if keys.len() * 2 < keys.capacity() {
            keys.shrink_to_fit();
        }
        return K::into_words(keys);
    }
    let mut values = vec![0; keys.len() * fields.len()];
    by_width!(fields.len(), |width| {
        values
            .chunks_exact_mut(width)
            .zip(keys)
            .for_each(|(row, key)| key.unpack(&fields[..width], row));
    });
    values
}

/// Packs the rows into `keys` in order of their top digit, and returns the keys of each digit.
fn distribute<'a, K: Packed>(
    table: &Table,
    fields: &[Field],
    shift: u32,
    bits: u32,
    keys: &'a mut [K],
) -> Vec<&'a mut [K]> {
    let arity = table.arity();
    let chunks =
        || table.values().par_chunks(table.len().div_ceil(rayon::current_num_threads()) * arity);
    let leading = &fields[..fields.iter().filter(|field| field.shift + field.bits > shift).count()];
    let count = |chunk: &[u32]| {
        let mut counts = vec![0usize; 1 << bits];
        chunk
            .chunks_exact(arity)
            .for_each(|row| counts[K::pack(row, leading).digit(shift, bits) as usize] += 1);
        counts
    };
    let counts: Vec<Vec<usize>> = chunks().map(count).collect();

    let mut places: Vec<Vec<std::slice::IterMut<K>>> = counts.iter().map(|_| Vec::new()).collect();
    let mut rest = &mut *keys;
    for digit in 0..1 << bits {
        for (places, counts) in places.iter_mut().zip(&counts) {
            places.push(split_off(&mut rest, counts[digit]).iter_mut());
        }
    }
    chunks().zip(places).for_each(|(chunk, mut places)| {
        by_width!(fields.len(), |width| for row in chunk.chunks_exact(arity) {
            let key = K::pack(row, &fields[..width]);
            *places[key.digit(shift, bits) as usize].next().expect("each key was counted") = key;
        })
    });

    let mut rest = keys;
    (0..1 << bits)
        .map(|digit| split_off(&mut rest, counts.iter().map(|counts| counts[digit]).sum()))
        .collect()
}

fn split_off<'a, K>(slice: &mut &'a mut [K], len: usize) -> &'a mut [K] {
    slice.split_off_mut(..len).expect("the counts add up to the length")
}

/// Sorts keys that agree on all but their low `bits` bits.
fn sort<K: Packed>(keys: &mut [K], bits: u32, scratch: &mut Vec<K>) {
    if bits == 0 {
        return;
    }
    if keys.len() <= SHORT * 4 {
        return keys.sort_unstable_by_key(|key| key.number());
    }
    let digit_bits = keys.len().ilog2().min(DIGIT_BITS).min(bits);
    let shift = bits - digit_bits;
    let mut ends = vec![0u32; 1 << digit_bits];
    keys.iter().for_each(|key| ends[key.digit(shift, digit_bits) as usize] += 1);
    ends.iter_mut().fold(0, |start, end| start + std::mem::replace(end, start));
    scratch.clear();
    scratch.extend_from_slice(keys);
    for &key in scratch.iter() {
        let end = &mut ends[key.digit(shift, digit_bits) as usize];
        keys[*end as usize] = key;
        *end += 1;
    }
    let mut start = 0;
    for end in ends {
        if end as usize - start > SHORT {
            sort(&mut keys[start..end as usize], shift, scratch);
        }
        start = end as usize;
    }
    finish_by_insertion(keys);
}

/// Sorts keys that each lie near their place.
fn finish_by_insertion<K: Packed>(keys: &mut [K]) {
    for next in 1..keys.len() {
        let key = keys[next];
        let mut place = next;
        while place > 0 && keys[place - 1].number() > key.number() {
            keys[place] = keys[place - 1];
            place -= 1;
        }
        keys[place] = key;
    }
}
