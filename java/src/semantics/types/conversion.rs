//! Boxing, and the conversions that pass a value to a parameter or a variable (JLS 5.3).

use super::{Known, Primitive, Type, Typer};

/// Whether a conversion may box or unbox.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::semantics) enum Boxing {
    Forbidden,
    Allowed,
}

impl Typer<'_> {
    /// The box of a primitive type, or any other type as it is.
    pub(in crate::semantics) fn boxed(&mut self, of: &Type) -> Type {
        if let Type::Primitive(primitive) = of {
            self.known(Known::Box(*primitive))
        } else {
            of.clone()
        }
    }

    /// The primitive type that a type is or unboxes to.
    pub(in crate::semantics) fn unboxed(&mut self, of: &Type) -> Option<Primitive> {
        if let Type::Primitive(primitive) = of {
            return Some(*primitive);
        }
        let class = self.site(of).class()?;
        Primitive::boxed_by(self.class(class).qualified_name.as_str().strip_prefix("java.lang.")?)
    }

    pub(in crate::semantics) fn is_string(&self, of: &Type) -> bool {
        of.class().is_some_and(|class| self.class(class).qualified_name == "java.lang.String")
    }

    pub(in crate::semantics) fn is_convertible(
        &mut self,
        from: &Type,
        to: &Type,
        boxing: Boxing,
    ) -> bool {
        if from.is_primitive() == to.is_primitive() || *to == Type::Unknown {
            return self.is_subtype(from, to);
        }
        match (self.shallow(from), to) {
            (Type::Unknown, _) => self.doubt(),
            (Type::VOID, _) => false,
            _ if boxing == Boxing::Forbidden => false,
            (Type::Inferred(variable), _) if !self.has_box_bound(variable) => {
                let boxed = self.boxed(to);
                self.is_subtype(from, &boxed)
            }
            (from, Type::Primitive(to)) => {
                let from = if let Type::Inferred(_) = from { self.solve(&from) } else { from };
                self.unboxed(&from).is_some_and(|from| from.widens_to(*to))
            }
            (from, _) => {
                let boxed = self.boxed(&from);
                self.is_subtype(&boxed, to)
            }
        }
    }
}
