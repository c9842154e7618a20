//! Values that a proptest strategy makes. Nothing is known of their insides.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use core::any::{Any, TypeId};
use core::cell::RefCell;
use core::marker::PhantomData;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

/// A strategy, without its type.
#[derive(Clone)]
pub struct Source {
    pub(super) value_type: TypeId,
    new_tree: Rc<NewTree>,
}

type NewTree = dyn Fn(&mut TestRunner) -> Result<Box<dyn AnyTree>, String>;

/// A strategy for values of the type `V`.
pub struct SourceOf<V>(pub(super) Source, PhantomData<fn() -> V>);

pub fn source<S>(strategy: S) -> SourceOf<S::Value>
where
    S: Strategy<Tree: 'static, Value: 'static> + 'static,
{
    let new_tree = move |runner: &mut TestRunner| match strategy.new_tree(runner) {
        Ok(tree) => Ok(Box::new(tree) as Box<dyn AnyTree>),
        Err(reason) => Err(reason.to_string()),
    };
    let source = Source {
        value_type: TypeId::of::<S::Value>(),
        new_tree: Rc::new(new_tree),
    };
    SourceOf(source, PhantomData)
}

/// A way to move in a tree of values.
#[derive(Clone, Copy)]
pub(super) enum Move {
    Simplify,
    Complicate,
}

trait AnyTree {
    fn value(&self) -> Box<dyn Any>;

    fn make_move(&mut self, next: Move) -> bool;
}

impl<T: ValueTree<Value: 'static>> AnyTree for T {
    fn value(&self) -> Box<dyn Any> {
        Box::new(self.current())
    }

    fn make_move(&mut self, next: Move) -> bool {
        match next {
            Move::Simplify => self.simplify(),
            Move::Complicate => self.complicate(),
        }
    }
}

/// One value. It need not be `Clone`, so all copies of a draft share its tree.
#[derive(Clone)]
pub(super) struct Foreign(Rc<Shared>);

struct Shared {
    source: Source,
    seed: [u8; 16],
    tree: RefCell<Box<dyn AnyTree>>,
}

impl Source {
    pub(super) fn draw(&self, seed: [u8; 16]) -> Result<Foreign, String> {
        Ok(Foreign(Rc::new(Shared {
            source: self.clone(),
            seed,
            tree: RefCell::new(self.tree(seed)?),
        })))
    }

    fn tree(&self, seed: [u8; 16]) -> Result<Box<dyn AnyTree>, String> {
        let rng = TestRng::from_seed(RngAlgorithm::XorShift, &seed);
        (self.new_tree)(&mut TestRunner::new_with_rng(Config::default(), rng))
    }
}

impl Foreign {
    pub fn value<V: 'static>(&self) -> V {
        *self
            .0
            .tree
            .borrow()
            .value()
            .downcast()
            .expect("a draft is built as the type that it was drawn for")
    }

    pub fn is(&self, other: &Foreign) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Gives whether the value has changed.
    pub fn make_move(&self, next: Move) -> bool {
        self.0.tree.borrow_mut().make_move(next)
    }

    /// Goes back to the value that these moves led to. A tree cannot undo a move, so it is grown
    /// again from its seed.
    pub fn go_back(&self, moves: &[Move]) {
        let Shared { source, seed, tree } = &*self.0;
        if let Ok(mut fresh) = source.tree(*seed) {
            for &next in moves {
                fresh.make_move(next);
            }
            tree.replace(fresh);
        }
    }
}
