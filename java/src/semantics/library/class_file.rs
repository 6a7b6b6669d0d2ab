//! The declarations in a class file (JVMS chapter 4). Code is skipped.

use std::borrow::Cow;

use super::bytes::Reader;
use crate::name::Name;
use crate::semantics::declarations::{
    CONSTRUCTOR, ClassDeclaration, ClassKind, MemberDeclaration, MemberKind, ModuleDeclaration,
};
use crate::syntax::Flags;

/// Members may share a long string, so a small file could otherwise stand for gigabytes of text.
const MAX_TEXT: usize = 16 << 20;

const INTERFACE: u16 = 0x200;
const SYNTHETIC: u16 = 0x1000;
const ANNOTATION: u16 = 0x2000;
const ENUM: u16 = 0x4000;

/// The meanings of access flags. Some bits mean one thing on a field and another on a method.
type Meanings = &'static [(u16, Flags)];
const ON_ALL: Meanings = &[
    (0x1, Flags::PUBLIC),
    (0x2, Flags::PRIVATE),
    (0x4, Flags::PROTECTED),
    (0x8, Flags::STATIC),
    (0x10, Flags::FINAL),
    (0x400, Flags::ABSTRACT),
];
const ON_FIELDS: Meanings = &[(0x40, Flags::VOLATILE), (0x80, Flags::TRANSIENT)];
const ON_METHODS: Meanings =
    &[(0x20, Flags::SYNCHRONIZED), (0x80, Flags::VARARGS), (0x100, Flags::NATIVE)];

/// What a class file declares.
#[derive(Debug, Default)]
pub(crate) struct ClassFile {
    pub(crate) declaration: ClassDeclaration,
    /// The binary name of the class of which this one is a member.
    pub(crate) outer: Option<Box<str>>,
    /// What `module-info.class` says.
    pub(crate) module: Option<ModuleDeclaration>,
}

impl ClassFile {
    /// `None` if the bytes are not a class file.
    pub(crate) fn parse(bytes: &[u8]) -> Option<Self> {
        let mut reader = Reader(bytes);
        if reader.u32()? != 0xCAFE_BABE {
            return None;
        }
        reader.take(4)?;
        let pool = constant_pool(&mut reader)?;
        Parser { pool, text_left: MAX_TEXT }.class(&mut reader)
    }
}

#[derive(Clone, Copy)]
enum Constant<'a> {
    Text(&'a [u8]),
    /// A class, module or package, by the index of its name.
    Named(u16),
    Other,
}

fn constant_pool<'a>(reader: &mut Reader<'a>) -> Option<Vec<Constant<'a>>> {
    let count = usize::from(reader.u16()?);
    let mut pool = vec![Constant::Other];
    while pool.len() < count {
        let constant = match reader.u8()? {
            1 => {
                let length = reader.u16()?;
                Constant::Text(reader.take(length.into())?)
            }
            7 | 19 | 20 => Constant::Named(reader.u16()?),
            8 | 16 => reader.take(2).and(Some(Constant::Other))?,
            15 => reader.take(3).and(Some(Constant::Other))?,
            3 | 4 | 9..=12 | 17 | 18 => reader.take(4).and(Some(Constant::Other))?,
            5 | 6 => {
                // A long or a double takes two entries.
                pool.push(Constant::Other);
                reader.take(8).and(Some(Constant::Other))?
            }
            _ => return None,
        };
        pool.push(constant);
    }
    Some(pool)
}

struct Parser<'a> {
    pool: Vec<Constant<'a>>,
    text_left: usize,
}

impl<'a> Parser<'a> {
    fn bytes(&self, index: u16) -> Option<&'a [u8]> {
        let constant = match *self.pool.get(usize::from(index))? {
            Constant::Named(name) => *self.pool.get(usize::from(name))?,
            constant => constant,
        };
        if let Constant::Text(bytes) = constant { Some(bytes) } else { None }
    }

    fn text(&mut self, index: u16) -> Option<Cow<'a, str>> {
        let bytes = self.bytes(index)?;
        self.text_left = self.text_left.checked_sub(bytes.len())?;
        Some(decode(bytes))
    }

    fn name(&mut self, index: u16) -> Option<Name> {
        Some(Name::new(&self.text(index)?))
    }

    fn attribute(&self, reader: &mut Reader<'a>) -> Option<(&'a [u8], Reader<'a>)> {
        let name = self.bytes(reader.u16()?)?;
        let length = reader.u32()?;
        Some((name, Reader(reader.take(length as usize)?)))
    }

    fn class(&mut self, reader: &mut Reader<'a>) -> Option<ClassFile> {
        let (access, this) = (reader.u16()?, reader.u16()?);
        let mut file = ClassFile::default();
        file.declaration.flags = flags(access, &[]);
        file.declaration.kind = class_kind(access);
        file.declaration.name = Name::new(self.text(this)?.rsplit('/').next()?);
        file.declaration.signature = self.erased_supertypes(reader)?.into();
        // The attributes come last, but say how to read the members.
        let mut members = *reader;
        self.skip_members(reader)?;
        self.skip_members(reader)?;
        for _ in 0..reader.u16()? {
            match self.attribute(reader)? {
                (b"Signature", mut body) => {
                    file.declaration.signature = self.text(body.u16()?)?.into()
                }
                (b"InnerClasses", body) => {
                    self.inner_classes(body, self.bytes(this)?, &mut file)?
                }
                (b"Module", body) => file.module = Some(self.module(body)?),
                (b"Record", _) => file.declaration.kind = ClassKind::Record,
                (b"PermittedSubclasses", _) => file.declaration.flags |= Flags::SEALED,
                _ => {}
            }
        }
        file.declaration.fields = self.members(&mut members, ON_FIELDS, false)?;
        let inner = file.outer.is_some() && !file.declaration.flags.has(Flags::STATIC);
        file.declaration.methods = self.members(&mut members, ON_METHODS, inner)?;
        restore_source_form(&mut file.declaration);
        Some(file)
    }

    fn erased_supertypes(&mut self, reader: &mut Reader<'a>) -> Option<String> {
        let mut signature = String::new();
        let superclass = reader.u16()?;
        if superclass != 0 {
            signature.extend(["L", &*self.text(superclass)?, ";"]);
        }
        for _ in 0..reader.u16()? {
            signature.extend(["L", &*self.text(reader.u16()?)?, ";"]);
        }
        Some(signature)
    }

    fn skip_members(&self, reader: &mut Reader<'a>) -> Option<()> {
        for _ in 0..reader.u16()? {
            reader.take(6)?;
            for _ in 0..reader.u16()? {
                self.attribute(reader)?;
            }
        }
        Some(())
    }

    /// The fields or the methods that source code can name.
    fn members(
        &mut self,
        reader: &mut Reader<'a>,
        meanings: Meanings,
        inner: bool,
    ) -> Option<Vec<MemberDeclaration>> {
        let mut members = Vec::new();
        for _ in 0..reader.u16()? {
            let (access, name, descriptor) = (reader.u16()?, reader.u16()?, reader.u16()?);
            let (mut generic, mut thrown) = (None, String::new());
            let mut kind =
                if access & ENUM == 0 { MemberKind::Plain } else { MemberKind::EnumConstant };
            for _ in 0..reader.u16()? {
                match self.attribute(reader)? {
                    (b"Signature", mut body) => generic = Some(body.u16()?),
                    (b"Exceptions", mut body) => {
                        for _ in 0..body.u16()? {
                            thrown.extend(["^L", &*self.text(body.u16()?)?, ";"]);
                        }
                    }
                    (b"ConstantValue", _) => kind = MemberKind::Constant,
                    _ => {}
                }
            }
            let flags = flags(access, meanings);
            // A private field still hides others, and tells a record's components.
            let private_method =
                flags.has(Flags::PRIVATE) && self.bytes(descriptor)?.starts_with(b"(");
            if access & SYNTHETIC == 0 && !private_method {
                let name = self.name(name)?;
                let mut signature = self.text(generic.unwrap_or(descriptor))?;
                if !thrown.is_empty() && !signature.contains('^') {
                    signature.to_mut().push_str(&thrown);
                }
                if inner && generic.is_none() && name == CONSTRUCTOR {
                    // The descriptor starts with the enclosing instance, which no source passes.
                    signature = format!("({}", signature.split_once(';')?.1).into();
                }
                members.push(MemberDeclaration {
                    name,
                    kind,
                    flags,
                    signature: signature.into(),
                    ordinal: None,
                });
            }
        }
        Some(members)
    }

    fn inner_classes(
        &mut self,
        mut body: Reader<'a>,
        this: &[u8],
        file: &mut ClassFile,
    ) -> Option<()> {
        for _ in 0..body.u16()? {
            let (inner, outer, name, access) = (body.u16()?, body.u16()?, body.u16()?, body.u16()?);
            if outer == 0 || name == 0 {
                continue;
            }
            if self.bytes(outer)? == this {
                file.declaration.member_classes.push(self.name(name)?);
            } else if self.bytes(inner)? == this {
                file.declaration.flags =
                    flags(access, &[]) | (file.declaration.flags & Flags::SEALED);
                file.declaration.name = self.name(name)?;
                file.outer = Some(self.text(outer)?.into());
            }
        }
        Some(())
    }

    fn module(&mut self, mut body: Reader<'a>) -> Option<ModuleDeclaration> {
        const TRANSITIVE: u16 = 0x20;
        let mut module =
            ModuleDeclaration { name: self.name(body.u16()?)?, ..ModuleDeclaration::default() };
        body.take(4)?;
        for _ in 0..body.u16()? {
            let (required, flags, _version) = (body.u16()?, body.u16()?, body.u16()?);
            if flags & TRANSITIVE != 0 {
                module.requires.push(self.name(required)?);
            }
        }
        for _ in 0..body.u16()? {
            let (package, _flags, friends) = (body.u16()?, body.u16()?, body.u16()?);
            body.take(usize::from(friends) * 2)?;
            if friends == 0 {
                module.exports.push(Name::new(&self.text(package)?.replace('/', ".")));
            }
        }
        Some(module)
    }
}

fn flags(access: u16, meanings: Meanings) -> Flags {
    let set = ON_ALL.iter().chain(meanings).filter(|(bit, _)| access & bit != 0);
    set.fold(Flags::NONE, |flags, (_, flag)| flags | *flag)
}

fn class_kind(access: u16) -> ClassKind {
    let kinds = [
        (ANNOTATION, ClassKind::Annotation),
        (INTERFACE, ClassKind::Interface),
        (ENUM, ClassKind::Enum),
    ];
    kinds.into_iter().find(|(bit, _)| access & bit != 0).map_or(ClassKind::Class, |(_, kind)| kind)
}

/// Marks what a source says and a class file only implies.
fn restore_source_form(class: &mut ClassDeclaration) {
    for method in &mut class.methods {
        if class.kind == ClassKind::Interface && !method.flags.has(Flags::ABSTRACT | Flags::STATIC)
        {
            method.flags |= Flags::DEFAULT;
        }
    }
    if class.kind == ClassKind::Record {
        let components = class.fields.iter_mut().filter(|field| !field.flags.has(Flags::STATIC));
        components.for_each(|field| field.kind = MemberKind::Component);
    }
}

/// Modified UTF-8, which spells a supplementary character as two surrogates.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut units: Vec<u16> = Vec::new();
    for &byte in bytes {
        match (byte, units.last_mut()) {
            (0x80..0xC0, Some(unit)) => *unit = *unit << 6 | u16::from(byte & 0x3F),
            (0xC0.., _) => units.push(u16::from(byte & 0x1F)),
            _ => units.push(byte.into()),
        }
    }
    String::from_utf16_lossy(&units).into()
}
