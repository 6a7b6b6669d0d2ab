//! Access to symbols and records. Only a plan that runs alone may make new ones, so their numbers
//! never depend on the timing of threads.

use squid_dl_facts::Symbols;

use crate::eval::Records;

/// Everything that evaluation changes, apart from relations.
pub(crate) struct Values<'a> {
    pub(crate) symbols: &'a mut Symbols,
    pub(crate) records: &'a mut Records,
    /// The next value of `autoinc()`.
    pub(crate) counter: u32,
}

impl Values<'_> {
    pub(crate) fn shared(&self) -> Heap<'_> {
        Heap::Shared(self.symbols, self.records)
    }

    pub(crate) fn exclusive(&mut self) -> Heap<'_> {
        Heap::Exclusive(self.symbols, self.records, &mut self.counter)
    }
}

pub(crate) enum Heap<'a> {
    Shared(&'a Symbols, &'a Records),
    Exclusive(&'a mut Symbols, &'a mut Records, &'a mut u32),
}

impl Heap<'_> {
    #[inline]
    pub(super) fn symbols(&self) -> &Symbols {
        match self {
            Self::Shared(symbols, _) => symbols,
            Self::Exclusive(symbols, ..) => symbols,
        }
    }

    #[inline]
    pub(super) fn records(&self) -> &Records {
        match self {
            Self::Shared(_, records) => records,
            Self::Exclusive(_, records, _) => records,
        }
    }

    /// The symbols, the records and the counter.
    pub(super) fn writable(&mut self) -> (&mut Symbols, &mut Records, &mut u32) {
        match self {
            Self::Shared(..) => unreachable!("a plan with effects runs alone"),
            Self::Exclusive(symbols, records, counter) => (symbols, records, counter),
        }
    }
}
