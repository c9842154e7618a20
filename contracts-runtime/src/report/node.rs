//! The forms of a contract, as they are read from its description.
//!
//! In the [notation](crate::number::notation), each form is a row: the start and the end of its text,
//! the number of rows inside it, its name, and its own fields. The rows inside a form come right
//! after its own. These are the rows of `list(>0)`:
//!
//! ```text
//! 0 8 0 Is List
//! 5 7 1 Each true
//! 5 7 0 Compare Gt 6:Int 0
//! ```

use super::description::Site;
use crate::number::notation::{Reader, unknown};
use crate::number::{Class, Comparator, Expr, SmallVec};

/// A description that has been read. That is done once, as a form may be checked on many elements.
#[derive(Default)]
pub struct Rows(SmallVec<Row, 32>);

#[derive(Clone, Copy)]
struct Row {
    site: Site,
    rows_inside: usize,
    form: Form,
}

/// Forms that stand side by side.
#[derive(Clone, Copy)]
pub struct Nodes<'a>(&'a [Row]);

/// A form, and those inside it.
pub struct Node<'a> {
    pub site: Site,
    pub form: &'a Form,
    pub inner: Nodes<'a>,
}

/// The forms that can be checked again without running any of the user's code. An `origin` says in
/// words where a variable is bound.
#[derive(Clone, Copy)]
pub enum Form {
    Nothing,
    Is(Class),
    /// The same, where it helps to name a number's type.
    IsNumber(Class),
    Finite,
    /// All the forms inside hold. It makes one branch or one axis of them.
    All,
    Negation,
    /// Each form inside is a branch.
    Any,
    Maybe,
    Isolated,
    Described(&'static str),
    Compare {
        comparator: Comparator,
        bound: Expr,
    },
    Relate {
        left: Expr,
        comparator: Comparator,
        right: Expr,
    },
    Bind {
        name: &'static str,
        origin: &'static str,
    },
    Solve {
        name: &'static str,
        origin: &'static str,
        size: Expr,
    },
    Length,
    /// Each form inside is about the next axis, or is a run of axes.
    Shape {
        rank: u16,
        or_more: bool,
        /// A column or a row counts as having two axes.
        as_matrix: bool,
    },
    /// `...`
    Run,
    /// `B...`
    NamedRun {
        name: &'static str,
        origin: &'static str,
    },
    /// The type of the elements shows that all are of this class.
    ItemsAre(Class),
    /// The type of the elements allows this class.
    ItemsMayBe(Class),
    UnlessItemsAre(Class),
    Each {
        /// The elements that fail can be counted, since none binds a variable.
        may_count: bool,
    },
}

impl Rows {
    /// Gives the outermost forms. It fills `self`, which is too large to return cheaply.
    pub fn read(&mut self, mut reader: Reader) -> Nodes<'_> {
        while !reader.is_empty() {
            self.0.push(Row {
                site: Site {
                    start: reader.number(),
                    end: reader.number(),
                },
                rows_inside: reader.number(),
                form: Form::read(&mut reader),
            });
        }

        Nodes(&self.0)
    }
}

impl<'a> Iterator for Nodes<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        let [first, rest @ ..] = self.0 else {
            return None;
        };
        let (inner, later) = rest.split_at(first.rows_inside);
        self.0 = later;
        Some(Node {
            site: first.site,
            form: &first.form,
            inner: Nodes(inner),
        })
    }
}

impl Form {
    fn read(reader: &mut Reader) -> Form {
        match reader.word() {
            "Compare" => Form::Compare {
                comparator: Comparator::read(reader),
                bound: Expr::read(reader.nested()),
            },
            "Is" => Form::Is(Class::read(reader)),
            "IsNumber" => Form::IsNumber(Class::read(reader)),
            "Finite" => Form::Finite,
            "Nothing" => Form::Nothing,
            "All" => Form::All,
            "Negation" => Form::Negation,
            "Any" => Form::Any,
            "Maybe" => Form::Maybe,
            "Isolated" => Form::Isolated,
            "Described" => Form::Described(reader.text()),
            "Relate" => Form::Relate {
                left: Expr::read(reader.nested()),
                comparator: Comparator::read(reader),
                right: Expr::read(reader.nested()),
            },
            "Bind" => Form::Bind {
                name: reader.text(),
                origin: reader.text(),
            },
            "Solve" => Form::Solve {
                name: reader.text(),
                origin: reader.text(),
                size: Expr::read(reader.nested()),
            },
            "Length" => Form::Length,
            "Shape" => Form::Shape {
                rank: reader.number(),
                or_more: reader.flag(),
                as_matrix: reader.flag(),
            },
            "Run" => Form::Run,
            "NamedRun" => Form::NamedRun {
                name: reader.text(),
                origin: reader.text(),
            },
            "ItemsAre" => Form::ItemsAre(Class::read(reader)),
            "ItemsMayBe" => Form::ItemsMayBe(Class::read(reader)),
            "UnlessItemsAre" => Form::UnlessItemsAre(Class::read(reader)),
            "Each" => Form::Each {
                may_count: reader.flag(),
            },
            other => unknown(other),
        }
    }
}
