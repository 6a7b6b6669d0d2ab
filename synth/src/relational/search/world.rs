//! The facts as a graph: each value is a node that knows the cells in which it stands.
//!
//! Column types that overlap, directly or through others, form a family. Equal values of one
//! family are one node, so the number 7 as an age and as an identifier are two.

use std::ops::Range;

use foldhash::HashMap;
use smallvec::SmallVec;
use squid_dl_facts::{Column, Database, Primitive, Relation, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Node(u32);

impl Node {
    /// Stands for no value.
    pub(super) const NONE: Self = Self(u32::MAX);
}

pub(crate) type Tuple = SmallVec<[Node; 4]>;

/// A relation that has rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TableId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct RowId(pub(super) u32);

/// A column, numbered across all tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot(u32);

/// A distinct column type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Sort(usize);

struct Rows<'a> {
    relation: &'a Relation,
    first_slot: u32,
    cells: Vec<Node>,
}

struct SlotInfo {
    table: TableId,
    sort: Sort,
    distinct: u32,
}

pub(crate) struct World<'a> {
    database: &'a Database,
    tables: Vec<Rows<'a>>,
    slots: Vec<SlotInfo>,
    sorts: Sorts,
    head_sorts: Vec<Sort>,
    nodes: HashMap<(u32, Value), Node>,
    values: Vec<(Primitive, Value)>,
    /// For each node, where its cells start in the next two, which are ordered by slot.
    starts: Vec<u32>,
    cell_slots: Vec<Slot>,
    cell_rows: Vec<RowId>,
}

impl<'a> World<'a> {
    /// The rows of `database`, for rules that derive the columns `head`.
    pub(crate) fn new(database: &'a Database, head: &[Column]) -> Self {
        let sources = database.schema().relations().iter().zip(database.tables());
        let sources: Vec<_> = sources.filter(|(_, table)| !table.values().is_empty()).collect();
        let columns = sources.iter().flat_map(|(relation, _)| &relation.columns).chain(head);
        let (sorts, mut column_sorts) = Sorts::new(columns, database);
        let head_sorts = column_sorts.split_off(column_sorts.len() - head.len());

        let (mut tables, mut slots) = (Vec::new(), Vec::new());
        let (mut nodes, mut values) = (HashMap::default(), Vec::new());
        for (relation, source) in sources {
            let own_sorts = &column_sorts[slots.len()..][..relation.arity()];
            let columns = own_sorts.iter().zip(&relation.columns).cycle();
            let cells = source.values().iter().zip(columns).map(|(&value, (sort, column))| {
                *nodes.entry((sorts.families[sort.0], value)).or_insert_with(|| {
                    values.push((column.primitive, value));
                    Node(values.len() as u32 - 1)
                })
            });
            let table = TableId(tables.len() as u32);
            tables.push(Rows { relation, first_slot: slots.len() as u32, cells: cells.collect() });
            slots.extend(own_sorts.iter().map(|&sort| SlotInfo { table, sort, distinct: 0 }));
        }
        let (starts, cell_slots, cell_rows) = Default::default();
        let mut world = Self {
            database,
            tables,
            slots,
            sorts,
            head_sorts,
            nodes,
            values,
            starts,
            cell_slots,
            cell_rows,
        };
        world.index();
        world
    }

    /// Sorts all cells by node, by counting.
    fn index(&mut self) {
        let mut next = vec![0; self.values.len() + 1];
        for node in self.tables.iter().flat_map(|table| &table.cells) {
            next[node.0 as usize + 1] += 1;
        }
        for position in 1..next.len() {
            next[position] += next[position - 1];
        }
        self.starts = next.clone();
        self.cell_slots = vec![Slot(0); next[self.values.len()] as usize];
        self.cell_rows = vec![RowId(0); self.cell_slots.len()];
        for (slot, info) in (0..).map(Slot).zip(&mut self.slots) {
            let table = &self.tables[info.table.0 as usize];
            let column = &table.cells[(slot.0 - table.first_slot) as usize..];
            for (row, node) in (0..).map(RowId).zip(column.iter().step_by(table.relation.arity())) {
                let (node, at) = (node.0 as usize, next[node.0 as usize] as usize);
                let is_first = next[node] == self.starts[node] || self.cell_slots[at - 1] != slot;
                info.distinct += u32::from(is_first);
                (self.cell_slots[at], self.cell_rows[at]) = (slot, row);
                next[node] += 1;
            }
        }
    }

    pub(super) fn cell_count(&self) -> usize {
        self.cell_rows.len()
    }

    /// The node of `value` in column `column` of the head, if any table holds it.
    pub(crate) fn head_node(&self, column: usize, value: Value) -> Option<Node> {
        self.nodes.get(&(self.sorts.families[self.head_sorts[column].0], value)).copied()
    }

    pub(super) fn head_sorts(&self) -> &[Sort] {
        &self.head_sorts
    }

    pub(crate) fn table(&self, name: &str) -> Option<TableId> {
        self.tables
            .iter()
            .position(|table| table.relation.name == name)
            .map(|at| TableId(at as u32))
    }

    pub(super) fn relation(&self, table: TableId) -> &'a Relation {
        self.tables[table.0 as usize].relation
    }

    pub(super) fn row_count(&self, table: TableId) -> usize {
        self.tables[table.0 as usize].cells.len() / self.relation(table).arity()
    }

    #[inline]
    pub(super) fn row(&self, table: TableId, row: RowId) -> &[Node] {
        let table = &self.tables[table.0 as usize];
        let arity = table.relation.arity();
        &table.cells[row.0 as usize * arity..][..arity]
    }

    #[inline]
    fn slot(&self, table: TableId, column: usize) -> Slot {
        Slot(self.tables[table.0 as usize].first_slot + column as u32)
    }

    pub(super) fn sort(&self, table: TableId, column: usize) -> Sort {
        self.slots[self.slot(table, column).0 as usize].sort
    }

    /// How many different values a column holds.
    pub(super) fn distinct(&self, table: TableId, column: usize) -> u32 {
        self.slots[self.slot(table, column).0 as usize].distinct
    }

    /// Whether one variable may stand in columns of both sorts.
    pub(super) fn can_join(&self, left: Sort, right: Sort) -> bool {
        self.sorts.overlaps[left.0][right.0]
    }

    #[inline]
    fn cells_of(&self, node: Node) -> Range<usize> {
        self.starts[node.0 as usize] as usize..self.starts[node.0 as usize + 1] as usize
    }

    /// The rows of `table` that have `node` in `column`.
    #[inline]
    pub(super) fn rows_with(&self, table: TableId, column: usize, node: Node) -> &[RowId] {
        let (slot, cells) = (self.slot(table, column), self.cells_of(node));
        let slots = &self.cell_slots[cells.clone()];
        let from = slots.partition_point(|&other| other < slot);
        let length = slots[from..].partition_point(|&other| other == slot);
        &self.cell_rows[cells.start + from..][..length]
    }

    /// The shortest of the lists of rows that agree with one cell of `probe`; `None` if every
    /// cell is [`Node::NONE`].
    #[inline]
    pub(super) fn rows_like(
        &self,
        table: TableId,
        probe: impl Iterator<Item = Node>,
    ) -> Option<&[RowId]> {
        let given = probe.enumerate().filter(|&(_, node)| node != Node::NONE);
        given
            .map(|(column, node)| self.rows_with(table, column, node))
            .min_by_key(|rows| rows.len())
    }

    /// Whether some row agrees with every cell of `probe` that is not [`Node::NONE`].
    pub(super) fn has_row(&self, table: TableId, probe: &[Node]) -> bool {
        let rows = self.rows_like(table, probe.iter().copied());
        rows.is_none_or(|rows| rows.iter().any(|&row| agrees(probe, self.row(table, row))))
    }

    /// Each column in which `node` stands, with the rows in which it does.
    pub(super) fn places(&self, node: Node) -> impl Iterator<Item = (TableId, usize, &[RowId])> {
        let mut cells = self.cells_of(node);
        std::iter::from_fn(move || {
            let slot = *self.cell_slots[cells.clone()].first()?;
            let table = self.slots[slot.0 as usize].table;
            let column = (slot.0 - self.slot(table, 0).0) as usize;
            let rows = self.rows_with(table, column, node);
            cells.start += rows.len();
            Some((table, column, rows))
        })
    }

    pub(crate) fn value(&self, node: Node) -> Value {
        self.values[node.0 as usize].1
    }

    /// The bytes of a symbol; `None` for a number.
    pub(super) fn bytes(&self, node: Node) -> Option<&'a [u8]> {
        let (primitive, value) = self.values[node.0 as usize];
        (primitive == Primitive::Symbol).then(|| self.database.symbols().bytes(value))
    }

    /// The value of a number of any kind; `None` for a symbol.
    pub(super) fn number(&self, node: Node) -> Option<f64> {
        match self.values[node.0 as usize] {
            (Primitive::Symbol, _) => None,
            (Primitive::Number, bits) => Some(f64::from(bits as i32)),
            (Primitive::Unsigned, bits) => Some(f64::from(bits)),
            (Primitive::Float, bits) => Some(f64::from(f32::from_bits(bits))),
        }
    }
}

/// Whether `row` has every cell of `probe` that is not [`Node::NONE`].
#[inline]
pub(super) fn agrees(probe: &[Node], row: &[Node]) -> bool {
    probe.iter().zip(row).all(|(&wanted, &cell)| wanted == cell || wanted == Node::NONE)
}

struct Sorts {
    overlaps: Vec<Vec<bool>>,
    families: Vec<u32>,
}

impl Sorts {
    /// The distinct types of `columns`, and the sort of each column.
    fn new<'c>(
        columns: impl Iterator<Item = &'c Column>,
        database: &Database,
    ) -> (Self, Vec<Sort>) {
        let mut names: Vec<&str> = Vec::new();
        let sort_of = |column: &'c Column| {
            Sort(names.iter().position(|name| *name == column.type_name).unwrap_or_else(|| {
                names.push(&column.type_name);
                names.len() - 1
            }))
        };
        let column_sorts = columns.map(sort_of).collect();

        let mut overlaps = vec![vec![true; names.len()]; names.len()];
        let mut families: Vec<u32> = (0..names.len() as u32).collect();
        for (a, b) in (0..names.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if database.schema().overlap(names[a], names[b]) {
                let (merged, into) = (families[a], families[b]);
                families.iter_mut().filter(|family| **family == merged).for_each(|f| *f = into);
            } else {
                (overlaps[a][b], overlaps[b][a]) = (false, false);
            }
        }
        (Self { overlaps, families }, column_sorts)
    }
}
