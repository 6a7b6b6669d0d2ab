//! The index changes nothing but the time: its facts always equal those of a fresh extraction.

use std::path::{Path, PathBuf};
use std::{env, fs, thread};

use fastrand::Rng;
use squid_dl_java::{Cache, Project};
use tempfile::TempDir;

use crate::facts::{all_rows, assert_same_rows, extractor, write};

struct Tree {
    home: TempDir,
}

impl Tree {
    fn with(files: &[(&str, &str)]) -> Tree {
        let tree = Tree { home: tempfile::tempdir().unwrap() };
        fs::create_dir(tree.root()).unwrap();
        files.iter().for_each(|(name, text)| write(&tree.root(), name, text));
        tree
    }

    /// A caller and a callee, among enough other files that an edit leaves the main pack alone.
    fn sample() -> Tree {
        let tree = Tree::with(&[
            ("A.java", "class A { void f(B b) { b.g(1); } }"),
            ("B.java", "class B {\nvoid g(long n) { }\n}"),
        ]);
        (0..10)
            .for_each(|n| write(&tree.root(), &format!("C{n}.java"), format!("class C{n} {{ }}")));
        tree
    }

    fn root(&self) -> PathBuf {
        self.home.path().join("tree")
    }

    fn cache(&self) -> Cache {
        Cache::at(self.home.path().join("cache"))
    }

    fn indexed(&self) -> Project {
        extractor().cache(self.cache()).extract(&[self.root()]).unwrap()
    }

    #[track_caller]
    fn check(&self, context: &str) {
        let (indexed, fresh) = (self.indexed(), extractor().extract(&[self.root()]).unwrap());
        assert_same_rows(&all_rows(&indexed), &all_rows(&fresh), context);
        assert_eq!(format!("{:?}", indexed.warnings()), format!("{:?}", fresh.warnings()));
    }

    fn index_files(&self) -> Vec<PathBuf> {
        children(self.cache().directory()).iter().flat_map(|index| children(index)).collect()
    }

    fn pack_sizes(&self) -> Vec<u64> {
        let packs = self
            .index_files()
            .into_iter()
            .filter(|path| path.extension().is_some_and(|e| e == "pack"));
        let mut sizes: Vec<u64> = packs.map(|path| fs::metadata(path).unwrap().len()).collect();
        sizes.sort();
        sizes
    }
}

fn children(directory: &Path) -> Vec<PathBuf> {
    fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// Classes with so few names that they keep hiding, overloading and inheriting from each other.
struct Generator(Rng);

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.0.usize(..choices.len())]
    }

    fn class(&mut self) -> &'static str {
        self.pick(&["A", "B", "C", "D", "E", "N"])
    }

    fn path(&mut self) -> String {
        format!("{}/F{}.java", self.pick(&["main", "test"]), self.0.usize(..8))
    }

    /// A file has five lines, each of which can be replaced alone.
    fn line(&mut self, number: usize) -> String {
        let (a, b, c) = (self.class(), self.class(), self.class());
        let argument = self.pick(&["1", "1L", "null", "\"s\"", "v", "x"]);
        match number {
            0 => format!(
                "package {}; {}",
                self.pick(&["p", "p", "q"]),
                self.pick(&[
                    "",
                    "import p.*;",
                    "import q.*;",
                    "import q.A;",
                    "import static p.B.*;",
                    "import p.C.*;"
                ])
            ),
            1 => format!(
                "public class {a}{} {}{{",
                self.pick(&["", "", "<T>"]),
                self.pick(&["", "extends A ", "extends B ", "extends C<D> ", "extends N "])
            ),
            2 => format!(
                "{} {a} m({} y) {{ return null; }} public {b} v;",
                self.pick(&["public", "private", "public static"]),
                self.pick(&["int", "long", "Object", "A", "B...", "T"])
            ),
            3 => self
                .pick(&[
                    "",
                    "public static class N extends A { }",
                    "public D m(String s) { }",
                    "public static E[] w;",
                    "int = ;",
                ])
                .into(),
            _ => format!(
                "void run({a} x) {{ x.m({argument}).m(v).v = new {b}().v; m(w); {} (({c}) x).run(null); }} }}",
                self.pick(&["", "int k;"])
            ),
        }
    }

    fn file(&mut self) -> String {
        (0..5).map(|number| self.line(number) + "\n").collect()
    }

    fn change(&mut self, root: &Path) {
        let path = self.path();
        let Ok(text) = fs::read_to_string(root.join(&path)) else {
            return write(root, &path, self.file());
        };
        match self.0.usize(..8) {
            number @ 0..5 => {
                let mut lines: Vec<String> = text.lines().map(String::from).collect();
                lines[number] = self.line(number);
                write(root, &path, lines.join("\n"));
            }
            5 => write(root, &path, text),
            kind => {
                fs::remove_file(root.join(&path)).unwrap();
                if kind == 6 {
                    write(root, &self.path(), text);
                }
            }
        }
    }
}

#[test]
fn random_edits_deletions_and_renames_give_the_facts_of_a_fresh_extraction() {
    let seeds = env::var("INDEX_SEEDS").map_or(3, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let (tree, mut generator) = (Tree::with(&[]), Generator(Rng::with_seed(seed)));
        (0..12).for_each(|_| write(&tree.root(), &generator.path(), generator.file()));
        for step in 0..20 {
            tree.check(&format!("seed {seed}, step {step}"));
            (0..generator.0.usize(1..3)).for_each(|_| generator.change(&tree.root()));
        }
    }
}

#[test]
fn a_new_overload_rebinds_a_call_in_another_file() {
    let tree = Tree::sample();
    let callee_line = || {
        let project = tree.indexed();
        project
            .locate(project.database(["invokes"]).unwrap().table("invokes").unwrap().row(0)[1])
            .unwrap()
            .line
    };
    assert_eq!(callee_line(), 2);
    write(&tree.root(), "B.java", "class B {\nvoid g(long n) { }\nvoid g(int n) { }\n}");
    assert_eq!(callee_line(), 3);
    write(&tree.root(), "B.java", "class B {\nvoid g(long n) {\n g(2); }\nvoid g(int n) { }\n}");
    assert_eq!(callee_line(), 4);
}

#[test]
fn an_edit_writes_only_what_it_affects() {
    let tree = Tree::sample();
    tree.indexed();
    let [main] = tree.pack_sizes()[..] else { panic!("there is one pack at first") };
    for body in ["int a;", "int b;"] {
        write(&tree.root(), "C1.java", format!("class C1 {{ {{ {body} }} }}"));
        tree.check(body);
        assert!(matches!(tree.pack_sizes()[..], [small, same] if same == main && small < main / 4));
    }
}

#[test]
fn a_damaged_index_is_rebuilt() {
    let tree = Tree::sample();
    let mut random = Rng::with_seed(2);
    for round in 0..40 {
        tree.check(&format!("round {round}"));
        let victim = random.choice(tree.index_files()).unwrap();
        let mut bytes = fs::read(&victim).unwrap();
        let at = random.usize(..=bytes.len());
        match (random.usize(..4), bytes.get_mut(at)) {
            (0, _) => fs::remove_file(&victim).unwrap(),
            (1, _) | (_, None) => fs::write(&victim, &bytes[..at]).unwrap(),
            (_, Some(byte)) => {
                *byte ^= random.u8(1..);
                fs::write(&victim, bytes).unwrap();
            }
        }
        if random.bool() {
            write(
                &tree.root(),
                "B.java",
                format!("class B {{ void g(int n) {{ }} int v{round}; }}"),
            );
        }
    }
}

#[test]
fn searches_may_run_at_once_and_outlive_their_index() {
    let tree = Tree::sample();
    for round in 0..4 {
        write(&tree.root(), "B.java", format!("class B {{ void g(int n{round}) {{ }} }}"));
        let expected = all_rows(&extractor().extract(&[tree.root()]).unwrap());
        let search = |clears: bool| {
            let project = tree.indexed();
            tree.cache()
                .indexes()
                .into_iter()
                .filter(|_| clears)
                .for_each(|index| _ = index.remove());
            assert_same_rows(&all_rows(&project), &expected, "at once");
        };
        thread::scope(|scope| (0..4).for_each(|n| _ = scope.spawn(move || search(n + 1 == round))));
    }
}

#[test]
fn a_cache_that_cannot_be_written_only_warns() {
    let tree = Tree::sample();
    fs::write(tree.cache().directory(), "a file in the way").unwrap();
    let project = tree.indexed();
    assert!(project.warnings()[0].message().starts_with("the index was not saved"));
    assert_eq!(project.database(["invokes"]).unwrap().rows("invokes").count(), 1);
}

#[test]
fn indexes_of_vanished_trees_are_removed() {
    let (kept, gone) = (Tree::sample(), Tree::sample());
    extractor().cache(kept.cache()).extract(&[gone.root()]).unwrap();
    drop(gone);
    kept.indexed();
    let roots: Vec<_> = kept.cache().indexes().into_iter().map(|index| index.roots).collect();
    assert_eq!(roots, [[kept.root().canonicalize().unwrap()]]);
}
