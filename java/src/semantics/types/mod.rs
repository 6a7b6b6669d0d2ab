//! Types as values, and in the submodules their algebra (JLS chapters 4, 5 and 18).

mod bounds;
mod conversion;
mod inference;
mod members;
mod primitive;
mod subtyping;
mod typer;

use std::ops::Deref;
use std::sync::Arc;

use smallvec::SmallVec;

use super::class::ClassId;
pub(super) use conversion::Boxing;
pub(super) use inference::Variables;
pub(super) use members::{Candidate, FunctionType};
pub(super) use primitive::Primitive;
pub(super) use typer::{Known, Typer};

/// The most parts that a type may have. Larger ones lose their arguments, which bounds all
/// recursion over types and stops `pair(pair(pair(..)))` from doubling for ever.
pub(super) const MAX_SIZE: usize = 256;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Type {
    /// The type of what could not be resolved. It fits everything, but never for certain.
    #[default]
    Unknown,
    Null,
    Primitive(Primitive),
    /// The arguments of the enclosing instance's class come first. A raw type has none.
    Class(ClassId, Types),
    Array(Arc<Type>),
    Variable(TypeVariable),
    /// `?`.
    Any,
    Extends(Arc<Type>),
    Super(Arc<Type>),
    Intersection(Types),
    /// This and the next have a meaning only within one [`Typer`].
    Captured(CaptureId),
    Inferred(InferenceId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct CaptureId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct InferenceId(u32);

/// A type parameter of a class, or of one of its methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct TypeVariable {
    pub(super) class: ClassId,
    pub(super) method: Option<u32>,
    pub(super) index: u32,
}

/// A shared list of types. The empty one costs nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Types(Option<Arc<[Type]>>);

impl Deref for Types {
    type Target = [Type];

    fn deref(&self) -> &[Type] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl FromIterator<Type> for Types {
    fn from_iter<I: IntoIterator<Item = Type>>(types: I) -> Self {
        let mut types = types.into_iter();
        if types.size_hint().1 == Some(0) {
            return Self(None);
        }
        let types: TypeList = types.by_ref().collect();
        Self((!types.is_empty()).then(|| Arc::from(&*types)))
    }
}

pub(super) type TypeList = SmallVec<[Type; 4]>;

impl Type {
    pub(super) const BOOLEAN: Self = Self::Primitive(Primitive::Boolean);
    pub(super) const INT: Self = Self::Primitive(Primitive::Int);
    pub(super) const VOID: Self = Self::Primitive(Primitive::Void);

    pub(super) fn raw(class: ClassId) -> Self {
        Self::Class(class, Types::default())
    }

    pub(super) fn array(component: Self) -> Self {
        Self::Array(Arc::new(component))
    }

    pub(super) fn class(&self) -> Option<ClassId> {
        if let Self::Class(class, _) = self { Some(*class) } else { None }
    }

    pub(super) fn arguments(&self) -> &[Self] {
        if let Self::Class(_, arguments) = self { arguments } else { &[] }
    }

    pub(super) fn component(&self) -> Option<&Self> {
        if let Self::Array(component) = self { Some(component) } else { None }
    }

    pub(super) fn is_primitive(&self) -> bool {
        matches!(self, Self::Primitive(_))
    }

    pub(super) fn is_wildcard(&self) -> bool {
        matches!(self, Self::Any | Self::Extends(_) | Self::Super(_))
    }

    /// The types that this one is directly made of.
    pub(super) fn parts(&self) -> &[Self] {
        match self {
            Self::Class(_, parts) | Self::Intersection(parts) => parts,
            Self::Array(part) | Self::Extends(part) | Self::Super(part) => {
                std::slice::from_ref(part)
            }
            _ => &[],
        }
    }

    /// The same type with each direct part replaced.
    pub(super) fn map_parts(&self, mut replace: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Class(class, arguments) => {
                Self::Class(*class, arguments.iter().map(replace).collect())
            }
            Self::Intersection(parts) => Self::Intersection(parts.iter().map(replace).collect()),
            Self::Array(component) => Self::array(replace(component)),
            Self::Extends(bound) => match replace(bound) {
                Self::Any | Self::Super(_) => Self::Any,
                nested @ Self::Extends(_) => nested,
                bound => Self::Extends(Arc::new(bound)),
            },
            Self::Super(bound) => match replace(bound) {
                Self::Any | Self::Extends(_) => Self::Any,
                nested @ Self::Super(_) => nested,
                bound => Self::Super(Arc::new(bound)),
            },
            _ => self.clone(),
        }
    }

    /// Whether `test` holds of this type or of anything inside it.
    pub(super) fn mentions(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.mentions(test))
    }

    /// This type if it is within [`MAX_SIZE`], or else its raw form.
    pub(super) fn limited(self) -> Self {
        let mut size = 0;
        let too_large = self.mentions(&mut |_| {
            size += 1;
            size > MAX_SIZE
        });
        if too_large { self.class().map_or(Self::Unknown, Self::raw) } else { self }
    }
}

/// Types for type variables.
#[derive(Clone, Debug, Default)]
pub(super) struct Substitution(SmallVec<[(TypeVariable, Type); 4]>);

impl Substitution {
    pub(super) fn new(variables: &[TypeVariable], types: &[Type]) -> Self {
        Self(variables.iter().copied().zip(types.iter().cloned()).collect())
    }

    pub(super) fn bind(&mut self, variable: TypeVariable, value: Type) {
        self.0.push((variable, value));
    }

    pub(super) fn apply(&self, to: &Type) -> Type {
        match to {
            Type::Variable(variable) => self
                .0
                .iter()
                .find(|(bound, _)| bound == variable)
                .map_or(to, |(_, value)| value)
                .clone(),
            _ if self.0.is_empty() || to.parts().is_empty() => to.clone(),
            _ => to.map_parts(|part| self.apply(part)),
        }
    }
}
