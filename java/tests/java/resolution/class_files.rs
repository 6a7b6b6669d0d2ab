//! Signatures from class paths and from JDKs of each layout.

use squid_dl_java::{Example, Extractor, Jdk};

use super::class_bytes::{
    ABSTRACT, Class, INTERFACE, PUBLIC, STATIC, SYNTHETIC, VARARGS, image, zip,
};
use super::{check_with, extractor, write};

const OBJECT: &str = "java/lang/Object";

/// ```java
/// interface Mapper<T, R> { R apply(T value); }
/// class Box<T> {
///     T value; T get(); <R> Box<R> map(Mapper<? super T, R> mapper); static <T> Box<T> of(T... values);
///     class Lid { Lid(int size); T owner; }
/// }
/// class Words extends Box<String> { String get(); Box<Long>.Lid lid(); app.Local local(); }
/// ```
fn library() -> Vec<(String, Vec<u8>)> {
    let classes = [
        Class::new(PUBLIC | INTERFACE | ABSTRACT, "lib/Mapper", &[OBJECT])
            .generic("<T:Ljava/lang/Object;R:Ljava/lang/Object;>Ljava/lang/Object;")
            .member(PUBLIC | ABSTRACT, "apply (Ljava/lang/Object;)Ljava/lang/Object; (TT;)TR;"),
        Class::new(PUBLIC, "lib/Box", &[OBJECT])
            .generic("<T:Ljava/lang/Object;>Ljava/lang/Object;")
            .nesting("lib/Box", "Lid", PUBLIC)
            .member(PUBLIC, "value Ljava/lang/Object; TT;")
            .member(PUBLIC, "get ()Ljava/lang/Object; ()TT;")
            .member(PUBLIC, "map (Llib/Mapper;)Llib/Box; <R:Ljava/lang/Object;>(Llib/Mapper<-TT;TR;>;)Llib/Box<TR;>;")
            .member(PUBLIC | STATIC | VARARGS, "of ([Ljava/lang/Object;)Llib/Box; <T:Ljava/lang/Object;>([TT;)Llib/Box<TT;>;"),
        Class::new(PUBLIC, "lib/Box$Lid", &[OBJECT])
            .nesting("lib/Box", "Lid", PUBLIC)
            .member(PUBLIC, "<init> (Llib/Box;I)V")
            .member(PUBLIC, "owner Ljava/lang/Object; TT;"),
        Class::new(PUBLIC, "lib/Words", &["lib/Box"])
            .generic("Llib/Box<Ljava/lang/String;>;")
            .member(PUBLIC | SYNTHETIC, "get ()Ljava/lang/Object;")
            .member(PUBLIC, "get ()Ljava/lang/String;")
            .member(PUBLIC, "lid ()Llib/Box$Lid; ()Llib/Box<Ljava/lang/Long;>.Lid;")
            .member(PUBLIC, "local ()Lapp/Local;"),
    ];
    classes.map(Class::entry).into()
}

const USES_LIBRARY: &str = "package app; import lib.*;
    class Local { int size; }
    class Test { void f(Words words) {
        use(words.get()/*= Words.get()*//*: String*/, words.value/*: String*/, words.lid().owner/*: Long*/);
        use(words.map(word -> word.length())/*: Box<Integer>*/, Box.of(1L, 2L)/*: Box<Long>*/);
        use(words.new Lid(1)/*= Lid.Lid(int)*//*: lib.Box.Lid*/, words.local().size/*@ Test.java:2*/);
    } }";

fn jdk() -> Vec<(String, Vec<u8>)> {
    let classes = [
        Class::module("java.base", &["java/lang", "java/util"]),
        Class::new(PUBLIC, OBJECT, &[]),
        Class::new(PUBLIC, "java/lang/String", &[OBJECT])
            .member(PUBLIC, "strip ()Ljava/lang/String;"),
        Class::new(PUBLIC | INTERFACE, "java/util/List", &[OBJECT])
            .generic("<E:Ljava/lang/Object;>Ljava/lang/Object;")
            .member(PUBLIC | ABSTRACT, "get (I)Ljava/lang/Object; (I)TE;"),
    ];
    classes.map(Class::entry).into()
}

#[test]
fn a_class_path_has_jars_and_folders() {
    let home = tempfile::tempdir().unwrap();
    write(home.path(), "jars/lib.jar", zip("", &library()));
    library().iter().for_each(|(path, bytes)| write(&home.path().join("classes"), path, bytes));
    for entry in ["jars/lib.jar", "jars", "jars/*", "classes"] {
        check_with(&extractor().classpath([home.path().join(entry)]), USES_LIBRARY);
    }
}

#[test]
fn a_source_hides_a_class_file_from_other_class_files_too() {
    let home = tempfile::tempdir().unwrap();
    write(home.path(), "lib.jar", zip("", &library()));
    check_with(
        &extractor().classpath([home.path().join("lib.jar")]),
        "package lib; class Box<T> { T added; } class Test { Object o = new Words().added/*: String*/; }",
    );
}

#[test]
fn a_jdk_has_an_image_or_jmods_or_a_runtime_jar() {
    let jmod = [b"JM\x01\0".to_vec(), zip("classes/", &jdk())].concat();
    for (path, bytes) in [
        ("lib/modules", image(&jdk())),
        ("jmods/java.base.jmod", jmod),
        ("jre/lib/rt.jar", zip("", &jdk())),
    ] {
        let home = tempfile::tempdir().unwrap();
        write(home.path(), path, bytes);
        check_with(
            &Extractor::new().jdk(Jdk::At(home.path().into())),
            "class Sketch { void f(List<String> names) { names/*: java.util.List*/.get(0).strip()/*= String.strip()*/; } }
            //- Packaged.java
            package p; class Packaged { List/*?*/ names; java.util.List/*: java.util.List*/ others; }",
        );
    }
}

#[test]
fn a_damaged_jar_is_reported_and_the_rest_is_used() {
    let home = tempfile::tempdir().unwrap();
    write(home.path(), "cut.jar", &zip("", &library())[..100]);
    write(home.path(), "whole.jar", zip("", &library()));
    let example = Example::new("A.java", "class A { Object o = lib.Box.of(); }");
    let project = extractor().classpath([home.path()]).examples(&[example]).unwrap();
    assert_eq!(project.database(["invokes"]).unwrap().rows("invokes").count(), 1);
    let warnings = format!("{:?}", project.warnings());
    assert!(warnings.contains("cut.jar") && !warnings.contains("whole.jar"), "{warnings}");
}

fn damage(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..bytes.len());
        match random.u8(..8) {
            0 => bytes.truncate(at + 1),
            1..4 => bytes[at] = random.choice(*b"\0\xFF<>;:.$[LT*+(").unwrap(),
            _ => bytes[at] = random.u8(..),
        }
    }
}

#[test]
fn damaged_class_files_and_images_never_stop_an_extraction() {
    let mut random = fastrand::Rng::with_seed(1);
    let example = [Example::new("A.java", USES_LIBRARY)];
    for _ in 0..60 {
        let home = tempfile::tempdir().unwrap();
        for (path, mut bytes) in
            library().into_iter().chain([("jdk/lib/modules".into(), image(&jdk()))])
        {
            if random.bool() {
                damage(&mut bytes, &mut random);
            }
            write(home.path(), &path, bytes);
        }
        let extractor = Extractor::new().classpath([home.path()]);
        let with_jdk = extractor.clone().jdk(Jdk::At(home.path().join("jdk"))).examples(&example);
        let project = with_jdk.or_else(|_| extractor.jdk(Jdk::None).examples(&example)).unwrap();
        assert_eq!(project.database(["method_call"]).unwrap().rows("method_call").count(), 9);
    }
}
