//! Subtyping (JLS 4.10). Where an inference variable is met, the question becomes a bound on it.

use super::inference::Side;
use super::{Known, Type, Typer};
use crate::semantics::class::ClassId;
use crate::syntax::Flags;

/// Subtyping with wildcards is undecidable, so one question gets only so deep and so many steps.
const MAX_DEPTH: usize = 40;
const MAX_STEPS: usize = 20_000;

impl Typer<'_> {
    /// Runs a comparison within the limits. Past them it holds, but not for certain.
    pub(super) fn bounded(&mut self, compare: impl FnOnce(&mut Self) -> bool) -> bool {
        if self.depth == 0 {
            self.fuel = MAX_STEPS;
        }
        if self.depth == MAX_DEPTH || self.fuel == 0 {
            return self.doubt();
        }
        (self.depth, self.fuel) = (self.depth + 1, self.fuel - 1);
        let holds = compare(self);
        self.depth -= 1;
        holds
    }

    /// The answer when there is no telling.
    pub(in crate::semantics) fn doubt(&mut self) -> bool {
        self.doubtful = true;
        true
    }

    /// A raw type passes for any parameterization, and sets [`Self::unchecked`].
    pub(in crate::semantics) fn is_subtype(&mut self, sub: &Type, of: &Type) -> bool {
        let (sub, of) = (self.shallow(sub), self.shallow(of));
        (sub == of && sub != Type::Unknown)
            || self.bounded(|typer| typer.is_proper_subtype(&sub, &of))
    }

    fn is_proper_subtype(&mut self, sub: &Type, of: &Type) -> bool {
        match (sub, of) {
            (Type::Primitive(sub), Type::Primitive(of)) => sub.widens_to(*of),
            (Type::Unknown, Type::Inferred(variable)) => {
                self.add_bound(*variable, Side::Lower, sub) && self.doubt()
            }
            (Type::Unknown, _) | (_, Type::Unknown) => self.doubt(),
            (Type::Primitive(_), _) | (_, Type::Primitive(_)) => false,
            (Type::Null, _) => true,
            (Type::Inferred(lower), Type::Inferred(upper)) => {
                self.add_bound(*lower, Side::Upper, of) && self.add_bound(*upper, Side::Lower, sub)
            }
            (Type::Inferred(variable), _) => self.add_bound(*variable, Side::Upper, of),
            (_, Type::Inferred(variable)) => self.add_bound(*variable, Side::Lower, sub),
            (_, Type::Intersection(parts)) => parts.iter().all(|part| self.is_subtype(sub, part)),
            (_, Type::Class(class, _)) if self.class(*class).is_object() => true,
            (_, Type::Captured(capture)) => {
                let is_below = match self.captured_wildcard(*capture).clone() {
                    Type::Super(lower) => self.attempt(|typer| typer.is_subtype(sub, &lower)),
                    _ => false,
                };
                is_below || self.has_bound_below(sub, of)
            }
            (Type::Class(class, _), Type::Class(ancestor, arguments)) => {
                match self.as_super(sub, *ancestor) {
                    Some(found) => self.are_contained(found.arguments(), arguments),
                    None => self.may_inherit(*class, *ancestor),
                }
            }
            (Type::Array(sub), Type::Array(of)) if sub.is_primitive() || of.is_primitive() => {
                sub == of
            }
            (Type::Array(sub), Type::Array(of)) => self.is_subtype(sub, of),
            (Type::Array(_), Type::Class(class, _)) => [Known::Cloneable, Known::Serializable]
                .into_iter()
                .any(|known| self.known_class(known) == *class),
            _ => self.has_bound_below(sub, of),
        }
    }

    fn has_bound_below(&mut self, sub: &Type, of: &Type) -> bool {
        self.upper_bounds(sub).iter().any(|bound| self.attempt(|typer| typer.is_subtype(bound, of)))
    }

    /// Whether a missing class might make `class` a subclass of `ancestor` after all.
    fn may_inherit(&mut self, class: ClassId, ancestor: ClassId) -> bool {
        self.ancestors(class).is_open
            && !self.class(ancestor).has(Flags::FINAL)
            && !self.is_subclass(ancestor, class)
            && self.is_open_to(class, ancestor)
            && self.doubt()
    }

    /// A missing interface can bring in other interfaces, but no class.
    fn is_open_to(&self, class: ClassId, ancestor: ClassId) -> bool {
        let wanted = self.class(ancestor);
        let chain = self
            .ancestors(class)
            .types
            .iter()
            .filter_map(Type::class)
            .map(|class| self.program.class(class));
        wanted.is_interface()
            || wanted.is_missing()
            || chain.take_while(|class| !class.is_object()).any(|class| class.is_missing())
    }

    fn are_contained(&mut self, found: &[Type], wanted: &[Type]) -> bool {
        if found.is_empty() {
            self.unchecked |= wanted.iter().any(|argument| *argument != Type::Any);
        }
        found.iter().zip(wanted).all(|(found, wanted)| self.is_contained(found, wanted))
    }

    /// Containment of type arguments (JLS 4.5.1).
    fn is_contained(&mut self, found: &Type, wanted: &Type) -> bool {
        match wanted {
            Type::Any => true,
            Type::Extends(bound) if found.is_wildcard() => {
                let upper = self.wildcard_bound(found);
                self.is_subtype(&upper, bound)
            }
            Type::Extends(bound) => self.is_subtype(found, bound),
            Type::Super(bound) => match found {
                Type::Super(lower) => self.is_subtype(bound, lower),
                _ => !found.is_wildcard() && self.is_subtype(bound, found),
            },
            _ => self.is_same(found, wanted),
        }
    }

    pub(in crate::semantics) fn is_same(&mut self, one: &Type, other: &Type) -> bool {
        let (one, other) = (self.shallow(one), self.shallow(other));
        one == other
            || self.bounded(|typer| match (&one, &other) {
                (Type::Inferred(variable), value) | (value, Type::Inferred(variable)) => {
                    !value.is_wildcard()
                        && !value.is_primitive()
                        && typer.instantiate(*variable, value)
                }
                (Type::Unknown, _) | (_, Type::Unknown) => typer.doubt(),
                (Type::Any, Type::Extends(bound)) | (Type::Extends(bound), Type::Any) => {
                    let object = typer.known(Known::Object);
                    typer.is_same(bound, &object)
                }
                _ => {
                    let same_shape = std::mem::discriminant(&one) == std::mem::discriminant(&other)
                        && one.class() == other.class();
                    let (ones, others) = (one.parts(), other.parts());
                    same_shape
                        && !ones.is_empty()
                        && ones.len() == others.len()
                        && ones.iter().zip(others).all(|(a, b)| typer.is_same(a, b))
                }
            })
    }

    /// The supertype of a type that has the class `ancestor`. Wildcards are captured on the way.
    pub(in crate::semantics) fn as_super(&mut self, of: &Type, ancestor: ClassId) -> Option<Type> {
        let Type::Class(class, _) = of else {
            let sites = self.sites(of);
            return sites
                .iter()
                .filter(|site| site.class().is_some())
                .find_map(|site| self.as_super(site, ancestor));
        };
        let declared = self
            .ancestors(*class)
            .types
            .iter()
            .find(|supertype| supertype.class() == Some(ancestor))?;
        let captured = self.capture(of.clone());
        Some(if *class == ancestor {
            captured
        } else {
            self.program.as_member_of(&captured, declared)
        })
    }
}
