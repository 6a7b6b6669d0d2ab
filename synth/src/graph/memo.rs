//! Remembers where one concept leads from each entity.

use std::rc::Rc;

use foldhash::HashMap;
use squid_dl_facts::Value;

/// Entities below this are looked up in an array. Looking up is most of what a search does.
const DENSE: Value = 1 << 17;

/// Positions in `images`. Most entities lead nowhere, or just have a kind, and share an image.
const UNKNOWN: u32 = 0;
const EMPTY: u32 = 1;

pub(super) struct Memo {
    dense: Vec<u32>,
    sparse: HashMap<Value, u32>,
    images: Vec<Rc<[Value]>>,
}

impl Memo {
    pub(super) fn new() -> Self {
        let empty: Rc<[Value]> = Rc::new([]);
        Self {
            dense: Vec::new(),
            sparse: HashMap::default(),
            images: vec![Rc::clone(&empty), empty],
        }
    }

    pub(super) fn get(&self, entity: Value) -> Option<&Rc<[Value]>> {
        let position =
            if entity < DENSE { self.dense.get(entity as usize) } else { self.sparse.get(&entity) };
        position
            .filter(|&&position| position != UNKNOWN)
            .map(|&position| &self.images[position as usize])
    }

    pub(super) fn insert(&mut self, entity: Value, image: &[Value]) -> Rc<[Value]> {
        let mut position = EMPTY;
        if !image.is_empty() {
            if self.images.last().is_none_or(|last| **last != *image) {
                self.images.push(image.into());
            }
            position = self.images.len() as u32 - 1;
        }
        if entity < DENSE {
            let length = self.dense.len().max(entity as usize + 1);
            self.dense.resize(length, UNKNOWN);
            self.dense[entity as usize] = position;
        } else {
            self.sparse.insert(entity, position);
        }
        Rc::clone(&self.images[position as usize])
    }
}
