//! Shrinks the values that strategies have made, one after another. The other inputs follow them.

use alloc::vec::Vec;

use super::draft::Data;
use super::foreign::{Foreign, Move};
use super::maker::Case;
use super::recipe::Recipe;
use super::shrink::walk;

pub(super) struct ForeignShrinker {
    best: Case,
    /// The last is the one in hand.
    values: Vec<Foreign>,
    /// All that have been made on it.
    moves: Vec<Move>,
    /// How many of those lead to its value in `best`.
    accepted: usize,
}

impl ForeignShrinker {
    /// `None` if the case has no such value.
    pub fn new(best: &Case) -> Option<ForeignShrinker> {
        let mut values: Vec<Foreign> = Vec::new();
        walk(best, &mut |draft, _| {
            if let Data::Foreign(value) = &draft.data
                && !values.iter().any(|other| other.is(value))
            {
                values.push(value.clone());
            }
        });
        values.reverse();
        if values.is_empty() {
            return None;
        }
        Some(ForeignShrinker {
            best: best.clone(),
            values,
            moves: Vec::new(),
            accepted: 0,
        })
    }

    /// Puts the value in hand back as it was in the best case, and gives that case.
    pub fn restore_best(&mut self) -> &Case {
        if let Some(value) = self.values.last()
            && self.accepted < self.moves.len()
        {
            self.moves.truncate(self.accepted);
            value.go_back(&self.moves);
        }
        &self.best
    }

    /// The last proposal fails too.
    pub fn accept(&mut self, case: Case) {
        self.best = case;
        self.accepted = self.moves.len();
    }

    pub fn propose(&mut self, recipe: &Recipe<'_>) -> Option<Case> {
        loop {
            let next = if self.accepted == self.moves.len() {
                Move::Simplify
            } else {
                Move::Complicate
            };
            self.moves.push(next);
            if !self.values.last()?.make_move(next) {
                self.restore_best();
                self.values.pop();
                self.moves.clear();
                self.accepted = 0;
            } else if let Some(case) = recipe.repair(&self.best) {
                return Some(case);
            }
        }
    }
}
