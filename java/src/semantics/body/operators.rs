//! Operators and numeric promotion (JLS 5.6 and 15.14 to 15.26).

use smallvec::SmallVec;

use super::Resolver;
use super::operand::Operand;
use crate::semantics::types::{Known, Primitive, Type};
use crate::syntax::{Kind, Node, Operator, Role};

impl<'a> Resolver<'a> {
    fn is_constant(&self, node: Node<'_>) -> bool {
        self.constants[node.id().index()]
    }

    fn inherit_constancy(&mut self, node: Node<'_>) {
        self.constants[node.id().index()] =
            node.children().all(|operand| self.is_constant(operand));
    }

    pub(super) fn unary(&mut self, node: Node<'a>) -> Type {
        let operand = self.expression_in(node, Role::Value);
        self.inherit_constancy(node);
        match node.operator() {
            Some(Operator::Not) => Type::BOOLEAN,
            Some(Operator::Increment | Operator::Decrement) => operand,
            _ => self.promoted(&operand, &Type::INT),
        }
    }

    pub(super) fn assignment(&mut self, node: Node<'a>) -> Type {
        let variable = self.expression_in(node, Role::Left);
        if node.operator() == Some(Operator::Assign) {
            // A variable takes whatever its declared type does, not only what it holds now.
            let declared = if variable.arguments().is_empty() {
                variable.clone()
            } else {
                self.typer.project(&variable)
            };
            self.assign_in(node, Role::Right, &declared);
        } else {
            self.expression_in(node, Role::Right);
        }
        variable
    }

    /// Works up the left operands in a loop, since generated code has thousands in a row.
    pub(super) fn binary(&mut self, node: Node<'a>) -> Type {
        let left =
            |binary: &Node<'a>| binary.child(Role::Left).filter(|left| left.kind() == Kind::Binary);
        let chain: SmallVec<[Node<'a>; 8]> = std::iter::successors(Some(node), left).collect();
        let around = self.scope;
        let mut found = self.expression_in(chain[chain.len() - 1], Role::Left);
        let mut previous: Option<Node<'a>> = None;
        for &binary in chain.iter().rev() {
            let operator = binary.operator();
            // In a row of one operator, all but the last operand's variables are in scope already.
            let assumed = previous.filter(|previous| previous.operator() == operator).map_or_else(
                || {
                    self.scope = around;
                    binary.child(Role::Left)
                },
                |previous| previous.child(Role::Right),
            );
            if let (Some(assumed), Some(Operator::And | Operator::Or)) = (assumed, operator) {
                self.introduce(assumed, operator == Some(Operator::And));
            }
            let right = self.expression_in(binary, Role::Right);
            found = self.operation(operator, &found, &right);
            self.typed(binary, found.clone());
            self.inherit_constancy(binary);
            previous = Some(binary);
        }
        self.scope = around;
        found
    }

    fn operation(&mut self, operator: Option<Operator>, left: &Type, right: &Type) -> Type {
        use Operator::{
            Add, BitAnd, BitOr, BitXor, Divide, Multiply, Remainder, ShiftLeft, ShiftRight,
            Subtract, UnsignedShiftRight,
        };
        let mut either = |test: fn(&mut Self, &Type) -> bool| test(self, left) || test(self, right);
        match operator {
            Some(Add) if either(Self::is_text) => self.typer.known(Known::String),
            Some(BitAnd | BitOr | BitXor)
                if either(|this, operand| {
                    this.typer.unboxed(operand) == Some(Primitive::Boolean)
                }) =>
            {
                Type::BOOLEAN
            }
            Some(Add | Subtract | Multiply | Divide | Remainder | BitAnd | BitOr | BitXor) => {
                self.promoted(left, right)
            }
            Some(ShiftLeft | ShiftRight | UnsignedShiftRight) => self.promoted(left, &Type::INT),
            _ => Type::BOOLEAN,
        }
    }

    fn is_text(&mut self, operand: &Type) -> bool {
        let site = self.typer.site(operand);
        self.typer.is_string(&site)
    }

    fn promoted(&mut self, left: &Type, right: &Type) -> Type {
        let operands = self.typer.unboxed(left).zip(self.typer.unboxed(right));
        operands
            .and_then(|(left, right)| left.promote(right))
            .map_or(Type::Unknown, Type::Primitive)
    }

    pub(super) fn conditional(&mut self, node: Node<'a>) -> Operand<'a> {
        self.expression_in(node, Role::Condition);
        let branches = [(Role::Then, true), (Role::Else, false)].map(|(role, outcome)| {
            self.scoped(|this| {
                this.assume(node, outcome);
                node.child(role)
                    .map_or(Operand::Value(Type::Unknown), |branch| this.operand(branch))
            })
        });
        self.inherit_constancy(node);
        if let [Operand::Value(one), Operand::Value(other)] = &branches
            && let Some(found) = self.numeric_conditional(node, one, other)
        {
            return Operand::Value(self.typed(node, found));
        }
        Operand::Choice(node, branches.into())
    }

    /// The type of a conditional whose branches are both numbers or both booleans (JLS 15.25.2).
    fn numeric_conditional(&mut self, node: Node<'a>, one: &Type, other: &Type) -> Option<Type> {
        let (first, second) = (self.typer.unboxed(one)?, self.typer.unboxed(other)?);
        if one == other {
            return Some(one.clone());
        }
        let fits = |role, of: &Type, narrow| {
            *of == Type::INT
                && node.child(role).is_some_and(|branch| self.is_constant_of(branch, narrow))
        };
        Some(Type::Primitive(if first == second || fits(Role::Else, other, first) {
            first
        } else if fits(Role::Then, one, second) {
            second
        } else {
            wider(first, second)?
        }))
    }

    /// Whether an `int` is a constant that a narrower type can hold. Only literals are evaluated.
    fn is_constant_of(&self, node: Node<'_>, narrow: Primitive) -> bool {
        let range = match narrow {
            Primitive::Byte => -0x80..0x80,
            Primitive::Short => -0x8000..0x8000,
            Primitive::Char => 0..0x1_0000,
            _ => return false,
        };
        let negated =
            node.child(Role::Value).filter(|_| node.operator() == Some(Operator::Subtract));
        let value = negated
            .unwrap_or(node)
            .literal()
            .parse::<i64>()
            .map(|value| if negated.is_some() { value.wrapping_neg() } else { value });
        self.is_constant(node) && value.ok().is_none_or(|value| range.contains(&value))
    }

    /// The type that covers all the branches of a conditional or a switch.
    pub(super) fn join(&mut self, branches: &[Type]) -> Type {
        let Some(first) = branches.first() else {
            return Type::Unknown;
        };
        if branches.iter().all(|branch| branch == first) {
            return first.clone();
        }
        let primitives: Option<Vec<_>> =
            branches.iter().map(|branch| self.typer.unboxed(branch)).collect();
        if let Some(widest) = primitives
            .and_then(|primitives| primitives[1..].iter().copied().try_fold(primitives[0], wider))
        {
            return Type::Primitive(widest);
        }
        let boxed: Vec<_> = branches.iter().map(|branch| self.typer.boxed(branch)).collect();
        let bound = self.typer.least_upper_bound(&boxed);
        self.typer.capture(bound)
    }
}

fn wider(one: Primitive, other: Primitive) -> Option<Primitive> {
    if one == other || one.max(other) == Primitive::Short {
        Some(one.max(other))
    } else {
        one.promote(other)
    }
}
