//! A file's package and imports.

use serde::{Deserialize, Serialize};

use crate::name::Name;
use crate::syntax::{Flags, Kind, Node, Role, Tree};

/// What gives meaning to the names that no class around them declares.
#[derive(Clone, Debug, Default, Hash, Serialize, Deserialize)]
pub(super) struct Imports {
    pub(super) package: Name,
    pub(super) single: Vec<SingleImport>,
    pub(super) on_demand: Vec<OnDemandImport>,
    pub(super) modules: Vec<Name>,
}

/// `import container.name;`
#[derive(Clone, Copy, Debug, Hash, Serialize, Deserialize)]
pub(super) struct SingleImport {
    pub(super) container: Name,
    pub(super) name: Name,
    pub(super) is_static: bool,
}

/// `import container.*;`
#[derive(Clone, Copy, Debug, Hash, Serialize, Deserialize)]
pub(super) struct OnDemandImport {
    pub(super) container: Name,
    pub(super) is_static: bool,
}

impl Imports {
    pub(super) fn of(tree: &Tree) -> Self {
        let root = tree.root();
        let package = root.child(Role::Package).map_or(Name::EMPTY, Node::name);
        let mut imports = Self { package, ..Self::default() };
        for import in root.children_in(Role::Import) {
            let is_static = import.has(Flags::STATIC);
            if import.has(Flags::MODULE_IMPORT) {
                imports.modules.push(import.name());
            } else if import.has(Flags::ON_DEMAND) {
                imports.on_demand.push(OnDemandImport { container: import.name(), is_static });
            } else {
                let (container, name) = split_last(import.name());
                imports.single.push(SingleImport { container, name, is_static });
            }
        }
        let compact =
            root.children().any(|child| child.kind() == Kind::Class && child.has(Flags::IMPLICIT));
        if compact || imports.is_sketch() {
            imports.modules.push(Name::new("java.base"));
        }
        imports
            .on_demand
            .push(OnDemandImport { container: Name::new("java.lang"), is_static: false });
        imports
    }

    /// Examples leave imports out. A file with no package is read as a compact source file is,
    /// unless it imports a package that might hold the names. Code that compiles never notices.
    fn is_sketch(&self) -> bool {
        let is_standard = |import: &OnDemandImport| import.container.as_str().starts_with("java.");
        self.package.is_empty() && self.on_demand.iter().all(is_standard)
    }
}

/// `a.b.C` as `a.b` and `C`.
pub(super) fn split_last(dotted: Name) -> (Name, Name) {
    let split = dotted.as_str().rsplit_once('.');
    split.map_or((Name::EMPTY, dotted), |(first, last)| (Name::new(first), Name::new(last)))
}

/// `a.b` and `C` as `a.b.C`. An absurdly long prefix is dropped, since names are never freed.
pub(super) fn join(prefix: Name, name: Name) -> Name {
    const MAX_PREFIX: usize = 1024;
    if prefix.is_empty() || prefix.as_str().len() > MAX_PREFIX {
        return name;
    }
    Name::new(&[prefix.as_str(), name.as_str()].join("."))
}
