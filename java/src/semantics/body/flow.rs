//! Whether control can reach the end of a statement (JLS 14.22), for the scopes of pattern
//! variables and the shapes of lambdas.

use crate::syntax::{Flags, Kind, Node, Role};

pub(super) fn can_complete(statement: Node<'_>) -> bool {
    let completes = |role| statement.child(role).is_none_or(can_complete);
    match statement.kind() {
        Kind::Return | Kind::Throw | Kind::Break | Kind::Continue | Kind::Yield => false,
        Kind::Block | Kind::Case => {
            statement.children_in(Role::Statement).last().is_none_or(can_complete)
        }
        Kind::If => completes(Role::Else) || completes(Role::Then),
        Kind::While | Kind::Do | Kind::For => {
            let is_endless = statement
                .child(Role::Condition)
                .is_none_or(|test| test.kind() == Kind::BooleanLiteral && test.literal() == "true");
            !is_endless || breaks_out(statement)
        }
        Kind::Labeled => {
            completes(Role::Body)
                || statement
                    .subtree()
                    .any(|jump| jump.kind() == Kind::Break && jump.name() == statement.name())
        }
        Kind::Synchronized | Kind::Catch | Kind::Finally => completes(Role::Body),
        Kind::Try => {
            completes(Role::Finally)
                && (completes(Role::Body) || statement.children_in(Role::Catch).any(can_complete))
        }
        Kind::SwitchStatement => switch_can_complete(statement),
        _ => true,
    }
}

fn switch_can_complete(switch: Node<'_>) -> bool {
    let cases = switch.children_in(Role::Case);
    let has_pattern =
        |case: Node<'_>| case.children_in(Role::Label).any(|label| !label.kind().is_expression());
    let is_exhaustive = cases.clone().any(|case| case.has(Flags::DEFAULT) || has_pattern(case));
    let last = cases.clone().last().map(Node::id);
    let mut ends = cases.filter(|case| case.has(Flags::ARROW) || Some(case.id()) == last);
    !is_exhaustive || ends.any(can_complete) || breaks_out(switch)
}

/// Whether a `break` with no label leaves this loop or switch.
pub(super) fn breaks_out(statement: Node<'_>) -> bool {
    statement.children().any(|child| match child.kind() {
        Kind::Break => child.name().is_empty(),
        Kind::While | Kind::Do | Kind::For | Kind::ForEach | Kind::SwitchStatement => false,
        kind => !kind.is_expression() && !kind.is_type_declaration() && breaks_out(child),
    })
}

/// A `return` that belongs to this block, and not to a lambda or class in it.
pub(super) fn first_return(block: Node<'_>) -> Option<Node<'_>> {
    block.children().find_map(|child| match child.kind() {
        Kind::Return => Some(child),
        kind if kind.is_expression() || kind.is_type_declaration() => None,
        _ => first_return(child),
    })
}
