//! The syntax tree: what was written, less white space and needless brackets.

use crate::words::TypeWord;

/// A parsed contract.
///
/// It prints as text that parses to an equal tree. Equality ignores positions in the source.
///
/// ```
/// use contracts_grammar::parse;
///
/// let contract = parse("(list[N] ((int, >0)))")?;
/// assert_eq!(contract.to_string(), "list[N](int,>0)");
/// assert_eq!(parse(&contract.to_string())?, contract);
/// # Ok::<(), contracts_grammar::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Contract {
    #[doc(hidden)]
    pub span: Span,
    #[doc(hidden)]
    pub form: Form,
}

/// A range of bytes in the contract's text.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Anything,
    Nothing,
    Type(&'static TypeWord),
    Finite,

    Not(Box<Contract>),
    All(Vec<Contract>),
    Any(Vec<Contract>),
    Isolated(Box<Contract>),
    Maybe(Box<Contract>),
    Described(String, Box<Contract>),

    /// An expression on its own. A variable binds; anything else means `=`.
    Bare(Expr),
    Compare(Comparator, Expr),
    /// `0<N<=8`: does not look at the value.
    Relation(Expr, Vec<(Comparator, Expr)>),
    Range {
        start: Option<Expr>,
        end: Option<Expr>,
        inclusive: bool,
    },

    Sequence {
        kind: Sequence,
        length: Option<Box<Contract>>,
        elements: Option<Box<Contract>>,
    },
    Tuple {
        length: Option<Box<Contract>>,
        items: Option<Vec<Contract>>,
    },
    Map {
        length: Option<Box<Contract>>,
        entry: Option<Box<[Contract; 2]>>,
    },
    Array {
        axes: Option<Vec<Axis>>,
        elements: Option<Box<Contract>>,
    },
    /// `[B x T]`: a list of axis lengths.
    Axes(Vec<Axis>),
    Attr(Vec<Attribute>),
    TypeOf(Box<Contract>),

    Instance(Rust),
    /// A predicate or a named contract. `None` stands for the argument `*`.
    Call {
        path: Rust,
        arguments: Vec<Option<Expr>>,
    },
    Matching(Rust),
    Satisfying(Rust),
    Converting(Rust, Box<Contract>),
    Function {
        parameters: Vec<Contract>,
        result: Option<Box<Contract>>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sequence {
    List,
    Seq,
    Set,
    Collection,
    Shape,
    Str,
    Bytes,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Axis {
    One(Contract),
    /// `...` or `B...`
    Run {
        span: Span,
        name: Option<String>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub member: Rust,
    /// For a method: its arguments, with their brackets.
    pub call: Option<Rust>,
    pub contract: Contract,
}

/// Rust source, not yet parsed.
#[derive(Clone, Debug, PartialEq)]
pub struct Rust {
    pub span: Span,
    pub code: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Integer(u128),
    /// Kept as text, since it is rounded once the value's float type is known.
    Decimal(String),
    Pi,
    Text(String),
    Bool(bool),
    /// A letter or a capitalised word.
    Variable(String),
    /// `$place` or `${expression}`
    Scoped {
        rust: Rust,
        braced: bool,
    },
    Negate(Box<Expr>),
    Power(Box<Expr>, Box<Expr>),
    /// Operators of one precedence, applied from the left. Flat, so that a long sum is no deep tree.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparator {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Span {
    pub fn text_in(self, contract: &str) -> &str {
        &contract[self.start..self.end]
    }

    pub fn to(self, last: Span) -> Span {
        Span {
            start: self.start,
            end: last.end,
        }
    }
}

/// Where a node was written is no part of what it says.
impl PartialEq for Span {
    fn eq(&self, _: &Span) -> bool {
        true
    }
}

impl Comparator {
    /// The runtime has a `Comparator`, and a test, of this name.
    pub fn name(self) -> &'static str {
        match self {
            Comparator::Eq => "Eq",
            Comparator::Ne => "Ne",
            Comparator::Lt => "Lt",
            Comparator::Le => "Le",
            Comparator::Gt => "Gt",
            Comparator::Ge => "Ge",
        }
    }
}

impl Operator {
    pub fn is_additive(self) -> bool {
        matches!(self, Operator::Add | Operator::Subtract)
    }
}

#[doc(hidden)]
impl Contract {
    /// The contracts directly inside this one, in the order in which they are checked.
    pub fn children(&self) -> Vec<&Contract> {
        let mut children = self.sizes();
        match &self.form {
            Form::Not(inner)
            | Form::Isolated(inner)
            | Form::Maybe(inner)
            | Form::Described(_, inner)
            | Form::TypeOf(inner)
            | Form::Converting(_, inner) => children.push(inner),
            Form::All(clauses) | Form::Any(clauses) => children.extend(clauses),
            Form::Sequence { elements, .. } | Form::Array { elements, .. } => {
                children.extend(elements.as_deref())
            }
            Form::Tuple {
                items: Some(items), ..
            } => children.extend(items),
            Form::Map {
                entry: Some(entry), ..
            } => children.extend(entry.iter()),
            Form::Attr(attributes) => {
                children.extend(attributes.iter().map(|attribute| &attribute.contract))
            }
            Form::Function { parameters, result } => {
                children.extend(parameters.iter().chain(result.as_deref()))
            }
            _ => {}
        }
        children
    }

    /// The axes of a shape, if this has one.
    pub fn axes(&self) -> Option<&[Axis]> {
        match &self.form {
            Form::Array {
                axes: Some(axes), ..
            }
            | Form::Axes(axes) => Some(axes),
            _ => None,
        }
    }

    /// The contracts on this one's length or axes.
    pub fn sizes(&self) -> Vec<&Contract> {
        let mut sizes = Vec::new();
        if let Form::Sequence { length, .. }
        | Form::Tuple { length, .. }
        | Form::Map { length, .. } = &self.form
        {
            sizes.extend(length.as_deref());
        }
        for axis in self.axes().unwrap_or_default() {
            if let Axis::One(size) = axis {
                sizes.push(size);
            }
        }
        sizes
    }

    /// The expressions directly inside this contract.
    pub fn expressions(&self) -> Vec<&Expr> {
        match &self.form {
            Form::Bare(expr) | Form::Compare(_, expr) => vec![expr],
            Form::Relation(first, rest) => [first]
                .into_iter()
                .chain(rest.iter().map(|(_, expr)| expr))
                .collect(),
            Form::Range { start, end, .. } => start.iter().chain(end).collect(),
            Form::Call { arguments, .. } => arguments.iter().flatten().collect(),
            _ => Vec::new(),
        }
    }

    /// Visits this contract and every one inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Contract)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// Visits every operand of every expression, at any depth.
    pub fn walk_operands<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        self.walk(&mut |contract| {
            for expr in contract.expressions() {
                expr.walk_operands(visit);
            }
        });
    }
}

impl Expr {
    /// Visits the literals, variables and Rust values of this expression, from the left.
    pub fn walk_operands<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match &self.kind {
            ExprKind::Negate(inner) => inner.walk_operands(visit),
            ExprKind::Power(base, exponent) => {
                base.walk_operands(visit);
                exponent.walk_operands(visit);
            }
            ExprKind::Chain(first, rest) => {
                first.walk_operands(visit);
                for (_, operand) in rest {
                    operand.walk_operands(visit);
                }
            }
            _ => visit(self),
        }
    }

    /// The path in `$Name`, if its spelling makes it a type when it stands alone.
    pub fn type_name(&self) -> Option<&Rust> {
        let ExprKind::Scoped {
            rust,
            braced: false,
        } = &self.kind
        else {
            return None;
        };
        let is_camel_case =
            |name: &str| name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
        let mut segments = rust.code.rsplit("::");
        // After a type, as in `$Mode::Fast`, comes a variant.
        let is_type = segments.next().is_some_and(is_camel_case)
            && !segments.any(|name| name.starts_with(char::is_uppercase));
        (is_type && !rust.code.contains(['.', '(', '[', '<'])).then_some(rust)
    }

    pub fn variable(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Variable(name) => Some(name),
            _ => None,
        }
    }
}
