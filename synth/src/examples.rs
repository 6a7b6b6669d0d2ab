//! What the user has said about particular entities.

use squid_dl_facts::Value;

/// Wanted and unwanted entities, by their keys. All others are neither.
#[derive(Clone, Debug, Default)]
pub struct Examples {
    pub(crate) positives: Vec<Vec<Value>>,
    pub(crate) negatives: Vec<Value>,
}

impl Examples {
    /// No examples.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a group of which at least one entity must match, such as all that starts on a marked
    /// line. Where the sentence names no kind, the earlier ones are the likelier to be meant.
    pub fn positive(&mut self, group: impl IntoIterator<Item = Value>) -> &mut Self {
        self.positives.push(group.into_iter().collect());
        self
    }

    /// Adds entities that must not match. They may be of any kind.
    pub fn negative(&mut self, entities: impl IntoIterator<Item = Value>) -> &mut Self {
        self.negatives.extend(entities);
        self
    }
}
