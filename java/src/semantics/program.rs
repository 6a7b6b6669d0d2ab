//! The table of classes that all threads share. It loads a class when it is first asked for.

use std::hash::Hash;
use std::sync::{Arc, LazyLock, OnceLock, PoisonError, RwLock};

use foldhash::HashMap;
use smallvec::SmallVec;

use super::class::{Cells, Class, ClassId, Declared, FileScope, Home};
use super::cursor::type_parameter_names;
use super::declarations::{ClassDeclaration, ModuleDeclaration};
use super::dependencies::Key;
use super::imports::{join, split_last};
use super::library::Library;
use super::outline::{Outline, Summary};
use crate::name::Name;
use crate::syntax::{self, Flags};

/// The position of a source file in the list given to [`Program::new`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(pub(crate) u32);

/// What is known of `java.lang` with no JDK.
static BUILT_IN: LazyLock<Arc<Outline>> = LazyLock::new(|| {
    let tree = syntax::parse(include_str!("java-lang.stub"));
    Arc::new(tree.map(|tree| Outline::of(&tree).0).unwrap_or_default())
});

/// Source files and a library, seen as one set of classes. A source hides a class file.
pub(crate) struct Program<'a> {
    library: &'a Library,
    load: &'a (dyn Fn(FileId) -> Arc<Outline> + Sync),
    files: Vec<(&'a str, OnceLock<Unit>)>,
    declaring: HashMap<Key, SmallVec<[FileId; 2]>>,
    built_in: OnceLock<Unit>,
    classes: boxcar::Vec<Class>,
    compiled_top_level: Memo<Key, Option<ClassId>>,
    /// By binary name.
    compiled: Memo<Name, Option<ClassId>>,
    compiled_modules: Memo<Name, Option<Arc<ModuleDeclaration>>>,
    /// By qualified name.
    missing: Memo<Name, ClassId>,
}

/// An outline whose classes are in the table.
pub(super) struct Unit {
    pub(super) outline: Arc<Outline>,
    /// In the order of the outline.
    pub(super) classes: Vec<ClassId>,
}

impl Unit {
    fn top_level(&self, name: Name) -> Option<ClassId> {
        let mut classes = self.outline.classes.iter().zip(&self.classes);
        classes
            .find(|(class, _)| class.outer.is_none() && class.declaration.name == name)
            .map(|(_, id)| *id)
    }
}

impl<'a> Program<'a> {
    /// Takes each file's path and summary, in an order that does not vary between runs. `load` is
    /// called at most once for a file, when one of its classes is needed.
    pub(crate) fn new(
        library: &'a Library,
        files: Vec<(&'a str, &Summary)>,
        load: &'a (dyn Fn(FileId) -> Arc<Outline> + Sync),
    ) -> Self {
        let mut declaring: HashMap<Key, SmallVec<_>> = HashMap::default();
        declaring.reserve(files.len());
        for (file, (_, summary)) in (0..).map(FileId).zip(&files) {
            summary
                .exports
                .iter()
                .for_each(|export| declaring.entry(export.key).or_default().push(file));
        }
        Self {
            library,
            load,
            files: files.into_iter().map(|(path, _)| (path, OnceLock::new())).collect(),
            declaring,
            built_in: OnceLock::new(),
            classes: boxcar::Vec::new(),
            compiled_top_level: Memo::default(),
            compiled: Memo::default(),
            compiled_modules: Memo::default(),
            missing: Memo::default(),
        }
    }

    pub(super) fn class(&self, id: ClassId) -> &Class {
        &self.classes[id.0 as usize]
    }

    /// Whether a class is one of the stand-ins for `java.lang`, which lack most of their members.
    pub(super) fn is_partial(&self, class: ClassId) -> bool {
        let class = self.class(class);
        class.file_scope().is_some_and(|scope| scope.file.is_none()) && !class.is_object()
    }

    pub(super) fn unit(&self, file: FileId) -> &Unit {
        self.files[file.0 as usize].1.get_or_init(|| self.add_file((self.load)(file), Some(file)))
    }

    /// A top-level class, as seen from a file.
    pub(super) fn top_level(
        &self,
        package: Name,
        name: Name,
        from: Option<FileId>,
    ) -> Option<ClassId> {
        let key = Key::class(package, name);
        if let Some(file) = self.nearest(key, from) {
            return self.unit(file).top_level(name);
        }
        self.compiled_top_level.get_or_insert(key, || {
            if package == "java.lang" && !self.library.has_jdk() {
                return self
                    .built_in
                    .get_or_init(|| self.add_file(BUILT_IN.clone(), None))
                    .top_level(name);
            }
            let binary_name = join(package, name).as_str().replace('.', "/");
            self.compiled(&binary_name).filter(|&class| self.class(class).outer.is_none())
        })
    }

    /// The class that a class file means by a name such as `java/util/Map$Entry`.
    pub(super) fn by_binary_name(&self, binary_name: &str, from: Option<FileId>) -> ClassId {
        let (package, name) = binary_name.rsplit_once('/').unwrap_or(("", binary_name));
        let package = Name::new(&package.replace('/', "."));
        let mut parts = name.split('$').map(Name::new);
        let top_name = parts.next().unwrap_or_default();
        let top = self.top_level(package, top_name, from);
        let member =
            top.and_then(|top| parts.try_fold(top, |outer, part| self.member_class(outer, part)));
        // A dollar sign may also be part of a name.
        let found = member
            .or_else(|| self.top_level(package, Name::new(name), from))
            .or_else(|| self.compiled(binary_name));
        found.unwrap_or_else(|| self.missing(join(package, Name::new(&name.replace('$', ".")))))
    }

    /// A member class that `outer` itself declares.
    pub(super) fn member_class(&self, outer: ClassId, name: Name) -> Option<ClassId> {
        let outer = self.class(outer);
        let position = outer.declared.member_classes.iter().position(|&member| member == name)?;
        match outer.home {
            Home::Library(binary_name) => self.compiled(&format!("{binary_name}${name}")),
            _ => outer.cells.member_classes.get()?.get(position).copied(),
        }
    }

    /// The stand-in for a class that is declared nowhere.
    pub(super) fn missing(&self, qualified_name: Name) -> ClassId {
        self.missing.get_or_insert(qualified_name, || {
            let (package, name) = split_last(qualified_name);
            let declaration =
                ClassDeclaration { name, flags: Flags::PUBLIC, ..ClassDeclaration::default() };
            self.add(Declared::Alone(Box::new(declaration)), Home::Missing, package, None, false)
        })
    }

    pub(super) fn module(
        &self,
        name: Name,
        from: Option<FileId>,
    ) -> Option<Arc<ModuleDeclaration>> {
        match self.nearest(Key::module(name), from) {
            Some(file) => self.unit(file).outline.module.clone().map(Arc::new),
            None => self
                .compiled_modules
                .get_or_insert(name, || self.library.module(name).map(Arc::new)),
        }
    }

    /// Of the files that declare something, the one that shares the most folders with `from`.
    fn nearest(&self, key: Key, from: Option<FileId>) -> Option<FileId> {
        let files = self.declaring.get(&key)?;
        let Some(from) = from.filter(|_| files.len() > 1) else {
            return files.first().copied();
        };
        let parts = |file: FileId| self.files[file.0 as usize].0.split(['/', '\\']);
        let shared =
            |file: FileId| parts(file).zip(parts(from)).take_while(|(a, b)| a == b).count();
        files.iter().rev().copied().max_by_key(|&file| shared(file))
    }

    fn compiled(&self, binary_name: &str) -> Option<ClassId> {
        let name = Name::new(binary_name);
        self.compiled.get_or_insert(name, || {
            let file = self.library.class(binary_name)?;
            // A damaged file must not make a class its own outer class.
            let outer = file
                .outer
                .filter(|outer| outer.len() < binary_name.len())
                .and_then(|outer| self.compiled(&outer));
            let package =
                Name::new(&binary_name.rsplit_once('/').unwrap_or_default().0.replace('/', "."));
            Some(self.add(
                Declared::Alone(Box::new(file.declaration)),
                Home::Library(name),
                package,
                outer,
                outer.is_some(),
            ))
        })
    }

    fn add_file(&self, outline: Arc<Outline>, file: Option<FileId>) -> Unit {
        let home = Home::Source(Arc::new(FileScope { file, imports: outline.imports.clone() }));
        let package = outline.imports.package;
        self.add_outline(outline, &home, package, None)
    }

    /// Adds the classes of a file, or those of a body within the class `around`.
    pub(super) fn add_outline(
        &self,
        outline: Arc<Outline>,
        home: &Home,
        package: Name,
        around: Option<ClassId>,
    ) -> Unit {
        let mut classes = Vec::with_capacity(outline.classes.len());
        let mut members = vec![Vec::new(); outline.classes.len()];
        for (position, class) in outline.classes.iter().enumerate() {
            let outer = class.outer.map(|outer| outer as usize).filter(|&outer| outer < position);
            let declared = Declared::Outlined(outline.clone(), position);
            let id = self.add(
                declared,
                home.clone(),
                package,
                outer.map(|outer| classes[outer]).or(around),
                outer.is_some(),
            );
            outer.into_iter().for_each(|outer| members[outer].push(id));
            classes.push(id);
        }
        for (&class, members) in classes.iter().zip(members) {
            self.class(class).cells.member_classes.get_or_init(|| members);
        }
        Unit { outline, classes }
    }

    fn add(
        &self,
        declared: Declared,
        home: Home,
        package: Name,
        outer: Option<ClassId>,
        is_member: bool,
    ) -> ClassId {
        let around = outer.map(|outer| self.class(outer));
        let prefix = around
            .map_or(package, |around| if is_member { around.qualified_name } else { Name::EMPTY });
        let class = Class {
            qualified_name: join(prefix, declared.name),
            key: match (around, &home) {
                (Some(around), _) => around.key,
                (None, Home::Missing) => presumed_key(package, declared.name),
                (None, _) => Key::class(package, declared.name),
            },
            parameter_names: type_parameter_names(&declared.signature),
            cells: Cells::default(),
            declared,
            home,
            package,
            outer,
            is_member,
        };
        ClassId(self.classes.push(class) as u32)
    }
}

/// The key of the top-level class whose arrival might supply a missing class. Of `a.Outer.Inner`,
/// only the capital tells that `a.Outer` is no package.
fn presumed_key(qualifier: Name, name: Name) -> Key {
    let (package, last) = split_last(qualifier);
    if last.as_str().starts_with(char::is_uppercase) {
        presumed_key(package, last)
    } else {
        Key::class(qualifier, name)
    }
}

/// A shared map whose values are computed outside its lock. The first value to arrive stays.
struct Memo<K, V>(RwLock<HashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RwLock::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    fn get_or_insert(&self, key: K, compute: impl FnOnce() -> V) -> V {
        if let Some(value) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return value.clone();
        }
        let value = compute();
        self.0.write().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert(value).clone()
    }
}
