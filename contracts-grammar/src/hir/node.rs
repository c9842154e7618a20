//! The nodes of the lowered tree, and the ways to walk it.

use super::expr::{Bound, Expr, ExprKind, Literal, Sort, Variable};
use crate::ast::{Comparator, Rust, Span};
use crate::words::Class;

/// A contract on one value.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    /// What a report points at if it fails.
    pub span: Span,
    pub nesting: Nesting,
    pub kind: Kind,
    pub properties: Properties,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Anything,
    Nothing,
    /// A type word, such as `int` or `None`.
    Type(Class),
    Finite,

    Not(Box<Node>),
    All(Vec<Node>),
    Any(Vec<Node>),
    /// `None|c` and `maybe(c)`
    Optional(Box<Node>),
    /// `$(c)`, whose bindings are forgotten.
    Isolated(Box<Node>),
    Described {
        text: String,
        inner: Box<Node>,
    },

    /// Compares the value with a bound. A variable that is sure to have a value is read by this.
    Compare {
        comparator: Comparator,
        bound: Expr,
        may_solve: bool,
    },
    /// Compares two expressions, and does not look at the value.
    Relate {
        left: Expr,
        comparator: Comparator,
        right: Expr,
    },
    /// Gives a variable the value, or compares with it if it has one by then.
    Bind(Variable),
    /// Gives `unknown` the value at which `size` is this length, or compares if it has one by then.
    Solve {
        unknown: String,
        size: Expr,
    },

    /// The value is a list, a set, a text or the like.
    Container(Class),
    /// The type of the elements is of this class, as `bytes` asks.
    ItemsAre(Class),
    /// The value is an array of this shape.
    Shape(Shape),
    /// `inner` holds for each element. The value is a `container`.
    Each {
        container: Class,
        inner: Box<Node>,
    },
    /// The value is a tuple of just these fields.
    Fields(Vec<Node>),
    Entries {
        key: Box<Node>,
        value: Box<Node>,
    },
    /// `inner` holds for one thing that is derived from the value.
    Part {
        part: Part,
        inner: Box<Node>,
    },
    /// `inner` sees a list of integers as an array whose axes have those lengths.
    AsAxes(Box<Node>),

    /// `$Name` and `isinstance(Type)`
    Instance(Rust),
    Call(Call),
    Matching(Rust),
    Satisfying(Rust),
    Function {
        parameters: Vec<Node>,
        result: Option<Box<Node>>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Length,
    Rank,
    /// The lengths of an array's axes, as a list.
    AxisList,
    Type,
    /// What a Rust function makes of the value.
    Converted(Rust),
    /// A field, or with `arguments` and their brackets, what a method gives.
    Member {
        name: Rust,
        arguments: Option<Rust>,
    },
    /// A size as an ordinary value, for a form that would look into it.
    SizeAsValue,
}

/// A predicate or a named contract. Only the compiler can tell which.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub path: Rust,
    /// `None` is the argument `*`.
    pub arguments: Vec<Option<Expr>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    /// At most one of these is a run.
    pub axes: Vec<Axis>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Axis {
    One(Node),
    /// `...`, or with a variable `B...`
    Run(Option<Variable>),
}

/// What a node takes over from the nodes round it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nesting {
    pub level: Level,
    /// Under `|` or `!`, where a type that can never match is no error.
    pub is_in_branch: bool,
    /// Under an odd number of `!`.
    pub is_negated: bool,
    /// It is checked once for each element of some container.
    pub is_repeated: bool,
    /// Another branch takes `None`, so Rust code gets what `Some` holds.
    pub is_beside_none: bool,
}

/// What a node is about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    Value,
    /// A length, a rank or an axis, which is a `usize` whatever the value's type.
    Size,
    /// A list that is read as the lengths of axes.
    Axes,
}

/// What follows from a node and all that is inside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Properties {
    /// Checking it calls the user's code, which may have effects. Any name may be a predicate.
    pub runs_rust: bool,
    /// The runtime can check it again from its description, to find out why it failed.
    pub is_describable: bool,
    /// Its size as a test on one number or the like, if it is such a test.
    pub test: Option<TestSize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TestSize {
    pub leaves: usize,
    /// It gives the verdict on a value of any type. If not, it only shows that primitives pass.
    pub decides: bool,
}

/// The nodes directly inside a kind, by `&` or by `&mut`.
macro_rules! children {
    ($kind:expr, $unbox:ident) => {{
        let mut children = Vec::new();
        match $kind {
            Kind::Not(inner)
            | Kind::Optional(inner)
            | Kind::Isolated(inner)
            | Kind::Described { inner, .. }
            | Kind::Each { inner, .. }
            | Kind::Part { inner, .. }
            | Kind::AsAxes(inner) => children.push(inner.$unbox()),
            Kind::All(nodes) | Kind::Any(nodes) | Kind::Fields(nodes) => children.extend(nodes),
            Kind::Entries { key, value } => children.extend([key.$unbox(), value.$unbox()]),
            Kind::Shape(Shape { axes }) => {
                for axis in axes {
                    if let Axis::One(size) = axis {
                        children.push(size);
                    }
                }
            }
            Kind::Function { parameters, result } => {
                children.extend(parameters);
                if let Some(result) = result {
                    children.push(result.$unbox());
                }
            }
            Kind::Anything
            | Kind::Nothing
            | Kind::Type(_)
            | Kind::Finite
            | Kind::Compare { .. }
            | Kind::Relate { .. }
            | Kind::Bind(_)
            | Kind::Solve { .. }
            | Kind::Container(_)
            | Kind::ItemsAre(_)
            | Kind::Instance(_)
            | Kind::Call(_)
            | Kind::Matching(_)
            | Kind::Satisfying(_) => {}
        }
        children
    }};
}

/// The expressions directly inside a kind, by `&` or by `&mut`.
macro_rules! expressions {
    ($kind:expr) => {
        match $kind {
            Kind::Compare { bound: expr, .. } | Kind::Solve { size: expr, .. } => vec![expr],
            Kind::Relate { left, right, .. } => vec![left, right],
            Kind::Call(Call { arguments, .. }) => {
                IntoIterator::into_iter(arguments).flatten().collect()
            }
            Kind::Anything
            | Kind::Nothing
            | Kind::Type(_)
            | Kind::Finite
            | Kind::Not(_)
            | Kind::All(_)
            | Kind::Any(_)
            | Kind::Optional(_)
            | Kind::Isolated(_)
            | Kind::Described { .. }
            | Kind::Bind(_)
            | Kind::Container(_)
            | Kind::ItemsAre(_)
            | Kind::Shape(_)
            | Kind::Each { .. }
            | Kind::Fields(_)
            | Kind::Entries { .. }
            | Kind::Part { .. }
            | Kind::AsAxes(_)
            | Kind::Instance(_)
            | Kind::Matching(_)
            | Kind::Satisfying(_)
            | Kind::Function { .. } => Vec::new(),
        }
    };
}

impl Kind {
    /// The nodes directly inside, in the order in which they are checked.
    pub fn children(&self) -> Vec<&Node> {
        children!(self, as_ref)
    }

    pub(crate) fn children_mut(&mut self) -> Vec<&mut Node> {
        children!(self, as_mut)
    }

    pub fn expressions(&self) -> Vec<&Expr> {
        expressions!(self)
    }

    pub(crate) fn expressions_mut(&mut self) -> Vec<&mut Expr> {
        expressions!(self)
    }

    /// Whether the nodes inside this one are about the same value.
    pub fn is_logic(&self) -> bool {
        matches!(
            self,
            Kind::Not(_)
                | Kind::All(_)
                | Kind::Any(_)
                | Kind::Optional(_)
                | Kind::Isolated(_)
                | Kind::Described { .. }
        )
    }
}

impl Node {
    pub(crate) fn new(span: Span, nesting: Nesting, kind: Kind) -> Node {
        let properties = Properties::of(&kind, nesting.level);
        Node {
            span,
            nesting,
            kind,
            properties,
        }
    }

    /// Must follow each change to the kind, or to a node inside it.
    pub(crate) fn update_properties(&mut self) {
        self.properties = Properties::of(&self.kind, self.nesting.level);
    }

    pub fn is_anything(&self) -> bool {
        matches!(self.kind, Kind::Anything)
    }

    pub fn is_none(&self) -> bool {
        matches!(self.kind, Kind::Type(Class::None))
    }

    /// The one size for which it holds, if that is written as a number.
    pub fn fixed_size(&self) -> Option<usize> {
        let Kind::Compare {
            comparator: Comparator::Eq,
            bound,
            ..
        } = &self.kind
        else {
            return None;
        };
        let ExprKind::Literal(Literal::Int(size)) = bound.kind else {
            return None;
        };
        // A larger one does not fit in a `usize` on every target.
        usize::try_from(u32::try_from(size).ok()?).ok()
    }

    /// Visits this node and every one inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Node)) {
        visit(self);
        for child in self.kind.children() {
            child.walk(visit);
        }
    }

    /// Whether `test` holds for this node or for one inside it.
    pub fn contains(&self, test: &dyn Fn(&Node) -> bool) -> bool {
        test(self)
            || self
                .kind
                .children()
                .into_iter()
                .any(|child| child.contains(test))
    }

    /// Visits every operand of every expression, at any depth.
    pub fn walk_operands<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        self.walk(&mut |node| {
            for expr in node.kind.expressions() {
                expr.walk_operands(visit);
            }
        });
    }

    pub fn has_call(&self) -> bool {
        self.contains(&|node| matches!(node.kind, Kind::Call(_)))
    }

    /// Whether reading its `$values` may have effects.
    pub fn computes_a_value(&self) -> bool {
        let mut found = false;
        self.walk_operands(&mut |operand| {
            found |= matches!(
                operand.kind,
                ExprKind::Rust {
                    is_computed: true,
                    ..
                }
            );
        });
        found
    }

    /// Whether it is just a lower-case variable that may take the value.
    pub fn binds_any_value(&self) -> bool {
        matches!(&self.kind, Kind::Bind(variable) if variable.sort == Sort::Value)
    }

    /// Whether a function contract inside it is about its own value, or about what its `Some` holds.
    pub fn is_about_one_closure(&self) -> bool {
        match &self.kind {
            Kind::Any(branches) => branches.iter().filter(|branch| !branch.is_none()).count() == 1,
            kind => matches!(
                kind,
                Kind::All(_) | Kind::Described { .. } | Kind::Optional(_)
            ),
        }
    }

    /// The function contracts on the value itself.
    pub fn functions(&self) -> Vec<&Node> {
        if let Kind::Function { .. } = self.kind {
            vec![self]
        } else if self.is_about_one_closure() {
            self.kind
                .children()
                .into_iter()
                .flat_map(Node::functions)
                .collect()
        } else {
            Vec::new()
        }
    }

    /// Each use of a variable, at any depth. The runs of axes come last.
    pub fn variables(&self) -> Vec<&Variable> {
        let mut variables = Vec::new();
        let mut runs = Vec::new();
        self.walk(&mut |node| {
            match node.own_binder() {
                Some(run) if run.sort == Sort::Run => runs.push(run),
                binder => variables.extend(binder),
            }
            for expr in node.kind.expressions() {
                variables.extend(expr.variables());
            }
        });
        variables.append(&mut runs);
        variables
    }

    /// The variable that is all there is to this node, or that names a run of its axes.
    pub(crate) fn own_binder(&self) -> Option<&Variable> {
        if let Kind::Bind(variable) = &self.kind {
            return Some(variable);
        }
        let Kind::Shape(shape) = &self.kind else {
            return None;
        };
        shape.axes.iter().find_map(|axis| match axis {
            Axis::Run(variable) => variable.as_ref(),
            Axis::One(_) => None,
        })
    }

    /// Visits each node whose bindings are still there after this one.
    pub(crate) fn walk_outlasting<'a>(&'a self, visit: &mut dyn FnMut(&'a Node)) {
        if matches!(
            self.kind,
            Kind::Not(_) | Kind::Isolated(_) | Kind::Function { .. }
        ) {
            return;
        }
        visit(self);
        for child in self.kind.children() {
            child.walk_outlasting(visit);
        }
    }

    /// Each use that can bind a variable for what follows this node, other than by solving for it.
    pub(crate) fn binders(&self) -> Vec<&Variable> {
        let mut binders = Vec::new();
        self.walk_outlasting(&mut |node| {
            binders.extend(node.own_binder());
            if let Kind::Call(call) = &node.kind {
                binders.extend(call.size_arguments());
            }
        });
        binders
    }

    /// The variables that checking this node may leave with a value that they did not have.
    pub fn newly_bound(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for binder in self.binders() {
            if binder.bound != Bound::Yes {
                names.push(binder.name.as_str());
            }
        }
        self.walk_outlasting(&mut |node| {
            if let Kind::Solve { unknown, .. } = &node.kind {
                names.push(unknown);
            }
        });
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Turns each part that binds nothing into `*`, so that what is left runs as little as it can.
    pub fn keep_only_binders(&mut self) {
        if self.newly_bound().is_empty() {
            self.kind = Kind::Anything;
        }
        // In a `|` every part has a say in what is bound, and a size is too cheap to take apart.
        let stays_whole = matches!(
            self.kind,
            Kind::Any(_)
                | Kind::Shape(_)
                | Kind::Part {
                    part: Part::Length | Part::Rank,
                    ..
                }
        );
        if !stays_whole {
            for child in self.kind.children_mut() {
                // Without this clause, `list[N]` would bind the length of what is no list.
                let guards_its_siblings = matches!(child.kind, Kind::Container(_) | Kind::Shape(_));
                if !guards_its_siblings {
                    child.keep_only_binders();
                }
            }
        }
        self.update_properties();
    }
}

impl Call {
    /// The sizes that stand alone among the arguments. A named contract may bind these.
    pub fn size_arguments(&self) -> impl Iterator<Item = &Variable> {
        let variables = self
            .arguments
            .iter()
            .flatten()
            .filter_map(Expr::as_variable);
        variables.filter(|variable| variable.sort == Sort::Size)
    }
}

impl Shape {
    /// Where `...` stands.
    pub fn run(&self) -> Option<usize> {
        self.axes
            .iter()
            .position(|axis| matches!(axis, Axis::Run(_)))
    }

    /// The number of axes beside `...`.
    pub fn rank(&self) -> usize {
        self.axes.len() - usize::from(self.run().is_some())
    }

    /// Whether a column or a row counts as a matrix here, and not as a vector.
    pub fn wants_a_matrix(&self) -> bool {
        let ends_in_one =
            matches!(self.axes.last(), Some(Axis::One(size)) if size.fixed_size() == Some(1));
        self.rank() == 2 || self.run().is_some() && ends_in_one
    }

    /// Which axis of the array `axes[index]` is. After `...` it is negative, and counts from the end.
    pub fn axis_number(&self, index: usize) -> isize {
        if self.run().is_some_and(|run| index > run) {
            index as isize - self.axes.len() as isize
        } else {
            index as isize
        }
    }
}

impl Properties {
    fn of(kind: &Kind, level: Level) -> Properties {
        let inside = Properties::joined(&kind.children());
        let described = Properties {
            runs_rust: inside.runs_rust,
            is_describable: inside.is_describable,
            test: None,
        };
        let traced = Properties {
            is_describable: false,
            ..described
        };
        let rust = Properties {
            runs_rust: true,
            ..traced
        };
        let leaf = |decides| Some(TestSize { leaves: 1, decides });
        let properties = match kind {
            Kind::Not(_)
            | Kind::All(_)
            | Kind::Any(_)
            | Kind::Isolated(_)
            | Kind::Described { .. } => inside,
            Kind::Optional(_) => Properties {
                test: inside.test.map(|test| TestSize {
                    leaves: test.leaves + 1,
                    ..test
                }),
                ..inside
            },
            Kind::Type(_) | Kind::Finite => Properties {
                test: leaf(true),
                ..described
            },
            Kind::Compare { bound, .. } => Properties {
                is_describable: level == Level::Size || !bound.has_any_type(),
                test: leaf(!bound.has_any_type()),
                ..described
            },
            Kind::Relate { left, right, .. } if left.has_any_type() && right.has_any_type() => {
                traced
            }
            Kind::Bind(variable) if variable.sort == Sort::Value => traced,
            Kind::Anything
            | Kind::Nothing
            | Kind::Relate { .. }
            | Kind::Bind(_)
            | Kind::Solve { .. }
            | Kind::Container(_)
            | Kind::ItemsAre(_)
            | Kind::Shape(_)
            | Kind::Each { .. } => described,
            Kind::Part { part, .. } => match part {
                Part::Length => described,
                Part::Rank
                | Part::AxisList
                | Part::Type
                | Part::SizeAsValue
                | Part::Member {
                    arguments: None, ..
                } => traced,
                Part::Converted(_)
                | Part::Member {
                    arguments: Some(_), ..
                } => rust,
            },
            Kind::Fields(_)
            | Kind::Entries { .. }
            | Kind::AsAxes(_)
            | Kind::Instance(_)
            | Kind::Function { .. } => traced,
            Kind::Call(call) => {
                let mut variables = call
                    .arguments
                    .iter()
                    .flatten()
                    .filter_map(Expr::as_variable);
                if variables.all(|variable| variable.bound == Bound::Yes) {
                    Properties {
                        test: leaf(false),
                        ..rust
                    }
                } else {
                    rust
                }
            }
            Kind::Matching(_) | Kind::Satisfying(_) => rust,
        };
        match level {
            // Sizes are compared as plain `usize`s.
            Level::Size => Properties {
                test: None,
                ..properties
            },
            Level::Value | Level::Axes => properties,
        }
    }

    fn joined(nodes: &[&Node]) -> Properties {
        let mut all = Properties {
            runs_rust: false,
            is_describable: true,
            test: Some(TestSize {
                leaves: 0,
                decides: true,
            }),
        };
        for Node { properties, .. } in nodes {
            all.runs_rust |= properties.runs_rust;
            all.is_describable &= properties.is_describable;
            all.test = all.test.zip(properties.test).map(|(left, right)| TestSize {
                leaves: left.leaves + right.leaves,
                decides: left.decides && right.decides,
            });
        }
        all
    }
}
