//! The paper's query graph, extended with negation, counts and alternatives.
//!
//! A pattern is a list of conditions on variables. Each variable but the first is introduced by an
//! edge from an earlier one, and joins close cycles. Each condition lies in a scope, and a scope
//! is itself a condition of the scope around it.

use std::rc::Rc;

use crate::rule::{Op, TextMatch};
use crate::sentence::GroupId;
use crate::vocabulary::{ConceptId, Sort, Step, Vocabulary};

/// A set of variables fits in a word.
pub(crate) const MAX_VARIABLES: usize = u64::BITS as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VarId(u16);

impl VarId {
    /// What is sought.
    pub(crate) const ROOT: Self = Self(0);

    pub(crate) fn index(self) -> usize {
        usize::from(self.0)
    }

    pub(crate) fn bit(self) -> u64 {
        1 << (self.index() % MAX_VARIABLES)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScopeId(u16);

impl ScopeId {
    pub(crate) const TOP: Self = Self(0);
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) conditions: Vec<Condition>,
    scopes: Vec<Scope>,
    variables: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Condition {
    pub(crate) scope: ScopeId,
    pub(crate) var: VarId,
    pub(crate) test: Test,
}

/// What a condition says of its variable.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Test {
    Kind(ConceptId),
    /// The step leads to the new variable.
    Edge(Step, VarId),
    /// The attribute has some text.
    Has(ConceptId),
    /// The attribute matches one of these spellings.
    Text(ConceptId, TextMatch, Rc<[String]>),
    Compare(ConceptId, Op, i32),
    /// The step leads to a variable that exists already.
    Join(Step, VarId),
    Same(VarId),
    Other(VarId),
    Scope(ScopeId),
}

impl Test {
    /// Whether it says more of `attribute` than that there is one.
    pub(crate) fn reads(&self, attribute: ConceptId, vocabulary: &Vocabulary) -> bool {
        match *self {
            Self::Text(tested, ..) => tested == attribute,
            Self::Kind(id) | Self::Compare(id, ..) => vocabulary[id].describes == Some(attribute),
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope {
    pub(crate) parent: ScopeId,
    pub(crate) mode: Mode,
    /// The part of the sentence that it stands for.
    pub(crate) group: Option<GroupId>,
    /// The variables of all conditions inside it.
    pub(crate) uses: u64,
}

/// When a scope holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Its conditions have a solution.
    Exists,
    Not,
    /// So many values of the variable have one.
    Count(VarId, Op, u32),
    /// Its conditions have a solution, and each satisfies the `Then` scope that is among them.
    All,
    Then,
    /// One of its conditions, which are scopes, holds.
    Any,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    pub(crate) scope: ScopeId,
    pub(crate) sort: Sort,
    pub(crate) source: Option<(VarId, Step)>,
}

impl Pattern {
    pub(crate) fn new(sort: Sort) -> Self {
        let top = Scope { parent: ScopeId::TOP, mode: Mode::Exists, group: None, uses: 0 };
        let root = Variable { scope: ScopeId::TOP, sort, source: None };
        Self { conditions: Vec::new(), scopes: vec![top], variables: vec![root] }
    }

    pub(crate) fn scope(&self, id: ScopeId) -> &Scope {
        &self.scopes[usize::from(id.0)]
    }

    pub(crate) fn variable(&self, id: VarId) -> &Variable {
        &self.variables[id.index()]
    }

    pub(crate) fn vars(&self) -> impl ExactSizeIterator<Item = VarId> + use<> {
        (0..self.variables.len() as u16).map(VarId)
    }

    pub(crate) fn within(&self, scope: ScopeId) -> impl Iterator<Item = &Condition> {
        self.conditions.iter().filter(move |condition| condition.scope == scope)
    }

    /// The scopes directly in `scope`.
    pub(crate) fn nested(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        self.within(scope).filter_map(|condition| match condition.test {
            Test::Scope(inner) => Some(inner),
            _ => None,
        })
    }

    /// `scope`, and the scopes around it up to the top.
    pub(crate) fn outward(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&id| {
            (id != ScopeId::TOP).then(|| self.scope(id).parent)
        })
    }

    pub(crate) fn encloses(&self, outer: ScopeId, inner: ScopeId) -> bool {
        self.outward(inner).any(|scope| scope == outer)
    }

    pub(crate) fn is_visible(&self, var: VarId, from: ScopeId) -> bool {
        self.encloses(self.variable(var).scope, from)
    }

    /// The innermost scope that stands for `group`.
    pub(crate) fn scope_of(&self, group: GroupId) -> Option<ScopeId> {
        let position = self.scopes.iter().rposition(|scope| scope.group == Some(group));
        position.map(|position| ScopeId(position as u16))
    }

    /// The number of conditions, of which scopes are not counted.
    pub(crate) fn size(&self) -> usize {
        self.conditions.len() + 1 - self.scopes.len()
    }

    /// Adds a condition, unless the scope has it.
    pub(crate) fn require(&mut self, scope: ScopeId, var: VarId, test: Test) {
        let other = match test {
            Test::Edge(_, other)
            | Test::Join(_, other)
            | Test::Same(other)
            | Test::Other(other) => other,
            _ => var,
        };
        let condition = Condition { scope, var, test };
        if !self.conditions.contains(&condition) {
            self.conditions.push(condition);
            let mut id = scope;
            while id != ScopeId::TOP {
                self.scopes[usize::from(id.0)].uses |= var.bit() | other.bit();
                id = self.scope(id).parent;
            }
        }
    }

    /// The variable that `step` leads to: a new one, unless the step has only one place to go.
    pub(crate) fn follow(
        &mut self,
        scope: ScopeId,
        from: VarId,
        step: Step,
        vocabulary: &Vocabulary,
    ) -> VarId {
        let is_reusable = |var: &VarId| {
            let variable = self.variable(*var);
            variable.source == Some((from, step)) && variable.scope == scope
        };
        if let Some(var) = self.vars().find(is_reusable).filter(|_| vocabulary.is_single(step)) {
            return var;
        }
        let var = VarId(self.variables.len() as u16);
        self.variables.push(Variable {
            scope,
            sort: vocabulary.ends(step).1,
            source: Some((from, step)),
        });
        self.require(scope, from, Test::Edge(step, var));
        var
    }

    /// Opens a scope that says something of `var`.
    pub(crate) fn open(
        &mut self,
        parent: ScopeId,
        var: VarId,
        mode: Mode,
        group: Option<GroupId>,
    ) -> ScopeId {
        let id = ScopeId(self.scopes.len() as u16);
        self.scopes.push(Scope { parent, mode, group, uses: 0 });
        self.require(parent, var, Test::Scope(id));
        id
    }

    pub(crate) fn set_mode(&mut self, scope: ScopeId, mode: Mode) {
        self.scopes[usize::from(scope.0)].mode = mode;
    }

    /// A text that is the same for patterns that differ only in the order of their conditions.
    pub(crate) fn key(&self) -> String {
        self.key_of(VarId::ROOT, ScopeId::TOP)
    }

    fn key_of(&self, var: VarId, scope: ScopeId) -> String {
        let own = self.within(scope).filter(|condition| condition.var == var);
        let key = |condition: &Condition| match &condition.test {
            Test::Edge(step, to) => format!("{}{}", step_key(*step), self.key_of(*to, scope)),
            Test::Scope(inner) => {
                let outer =
                    self.vars().filter(|&var| !self.encloses(*inner, self.variable(var).scope));
                let used = outer.filter(|var| self.scope(*inner).uses & var.bit() != 0);
                let keys: String = used.map(|var| self.key_of(var, *inner)).collect();
                let then = self.nested(*inner).filter(|&id| self.scope(id).mode == Mode::Then);
                match self.scope(*inner).mode {
                    Mode::Count(_, op, amount) => format!("#{}{amount}{keys}", op.symbol()),
                    mode => format!("{mode:?}{keys}{}", then.count()),
                }
            }
            Test::Kind(id) | Test::Has(id) => id.index().to_string(),
            test => format!("{test:?}"),
        };
        let mut keys: Vec<String> = own.map(key).collect();
        keys.sort_unstable();
        format!("({})", keys.join(","))
    }
}

fn step_key(step: Step) -> String {
    format!("{}{}", if step.backward { '<' } else { '>' }, step.edge.index())
}
