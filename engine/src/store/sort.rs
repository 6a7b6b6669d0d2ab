//! Sorts rows and drops their duplicates.
//!
//! A row is packed into one integer, from as many bits of each column as its range needs, and the integers are
//! sorted by radix from the top. Only rows that need over 128 bits are compared column by column.

use std::ops::{BitOr, Shl, Shr};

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
            bits @ ..=64 => by_radix::<u64>(table, &fields, bits),
            bits @ ..=128 => by_radix::<u128>(table, &fields, bits),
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
            let Some(&column) = columns
                .iter()
                .find(|&&column| row[column] != previous[column])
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
        let values = table
            .values()
            .chunks_exact(table.arity())
            .map(|row| row[column]);
        let (least, most) = values.fold((u32::MAX, 0), |(least, most), value| {
            (least.min(value), most.max(value))
        });
        Field {
            column,
            least,
            bits: (32 - (most - least).leading_zeros()).max(1),
            shift: 0,
        }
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
    SetRef::Bits {
        first: 0,
        len: 0,
        words: &words,
    }
    .append_to(&mut values);
    values.iter_mut().for_each(|value| *value += field.least);
    values
}

fn by_comparison(table: &Table, columns: &[usize]) -> Vec<u32> {
    let project = |row: u32| {
        columns
            .iter()
            .map(move |&column| table.row(row as usize)[column])
    };
    let mut rows: Vec<u32> = (0..table.len() as u32).collect();
    if rows.len() < PARALLEL_ROWS {
        rows.sort_unstable_by(|&a, &b| project(a).cmp(project(b)));
    } else {
        rows.par_sort_unstable_by(|&a, &b| project(a).cmp(project(b)));
    }
    rows.dedup_by(|a, b| project(*a).eq(project(*b)));
    rows.into_iter().flat_map(project).collect()
}

trait Packed:
    Copy
    + Ord
    + Default
    + Send
    + Sync
    + From<u32>
    + BitOr<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    fn low_word(self) -> u32;

    /// `bits` bits, from 1 to 32, starting at `shift`.
    #[inline]
    fn digit(self, shift: u32, bits: u32) -> u32 {
        (self >> shift).low_word() & (u32::MAX >> (32 - bits))
    }

    #[inline(always)]
    fn pack(row: &[u32], fields: &[Field]) -> Self {
        let place = |field: &Field| Self::from(row[field.column] - field.least) << field.shift;
        fields
            .iter()
            .fold(Self::default(), |packed, field| packed | place(field))
    }
}

impl Packed for u64 {
    fn low_word(self) -> u32 {
        self as u32
    }
}

impl Packed for u128 {
    fn low_word(self) -> u32 {
        self as u32
    }
}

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
            .for_each_init(Vec::new, |scratch, bucket| {
                sort(bucket, bits - digit_bits, scratch)
            });
    }
    keys.dedup();
    let mut values = vec![0; keys.len() * fields.len()];
    let unpack = |(values, keys): (&mut [u32], &[K])| {
        by_width!(
            fields.len(),
            |width| for (row, key) in values.chunks_exact_mut(width).zip(keys) {
                for (value, field) in row.iter_mut().zip(&fields[..width]) {
                    *value = key.digit(field.shift, field.bits) + field.least;
                }
            }
        )
    };
    if keys.len() < PARALLEL_ROWS {
        unpack((&mut values, &keys));
    } else {
        values
            .par_chunks_mut(PARALLEL_ROWS * fields.len())
            .zip(keys.par_chunks(PARALLEL_ROWS))
            .for_each(unpack);
    }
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
    let chunks = || {
        table
            .values()
            .par_chunks(table.len().div_ceil(rayon::current_num_threads()) * arity)
    };
    let leading = &fields[..fields
        .iter()
        .filter(|field| field.shift + field.bits > shift)
        .count()];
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
            *places[key.digit(shift, bits) as usize]
                .next()
                .expect("each key was counted") = key;
        })
    });

    let mut rest = keys;
    (0..1 << bits)
        .map(|digit| split_off(&mut rest, counts.iter().map(|counts| counts[digit]).sum()))
        .collect()
}

fn split_off<'a, K>(slice: &mut &'a mut [K], len: usize) -> &'a mut [K] {
    slice
        .split_off_mut(..len)
        .expect("the counts add up to the length")
}

/// Sorts keys that agree on all but their low `bits` bits.
fn sort<K: Packed>(keys: &mut [K], bits: u32, scratch: &mut Vec<K>) {
    if bits == 0 {
        return;
    }
    if keys.len() <= SHORT * 4 {
        return keys.sort_unstable();
    }
    let digit_bits = keys.len().ilog2().min(DIGIT_BITS).min(bits);
    let shift = bits - digit_bits;
    let mut ends = vec![0u32; 1 << digit_bits];
    keys.iter()
        .for_each(|key| ends[key.digit(shift, digit_bits) as usize] += 1);
    ends.iter_mut()
        .fold(0, |start, end| start + std::mem::replace(end, start));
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
        while place > 0 && keys[place - 1] > key {
            keys[place] = keys[place - 1];
            place -= 1;
        }
        keys[place] = key;
    }
}
