//! The few edits to a body that is followed by checks.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Stmt};

use super::callable;

use crate::fragment::hygienic;
use crate::generate::with_signature;
use crate::item::{Function, block};

/// Macros of the standard library, none of which returns from the function that uses it.
const PLAIN_MACROS: [&str; 30] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "cfg",
    "column",
    "concat",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "env",
    "eprint",
    "eprintln",
    "file",
    "format",
    "format_args",
    "include_str",
    "line",
    "matches",
    "module_path",
    "option_env",
    "panic",
    "print",
    "println",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// Visits the expressions that belong to the function itself, innermost first.
struct Own<F> {
    edit: F,

    may_hide_an_exit: bool,
}

impl<F: FnMut(&mut Expr)> Own<F> {
    fn new(edit: F) -> Self {
        Own {
            edit,

            may_hide_an_exit: false,
        }
    }
}

/// `None` for a body that is half typed, which is left as it is.
fn parse(function: &Function) -> Option<Block> {
    syn::parse2(function.body.to_token_stream()).ok()
}

fn replace(function: &mut Function, body: &Block) {
    function.body = block(
        body.stmts.iter().map(ToTokens::to_token_stream).collect(),
        function.body.span(),
    );
}

impl<F: FnMut(&mut Expr)> VisitMut for Own<F> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if !matches!(expr, Expr::Closure(_) | Expr::Async(_) | Expr::Const(_)) {
            visit_mut::visit_expr_mut(self, expr);
            (self.edit)(expr);
        }
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let is_plain = call
            .path
            .segments
            .last()
            .is_some_and(|last| PLAIN_MACROS.iter().any(|name| last.ident == name));
        self.may_hide_an_exit |= !is_plain || may_exit(call.tokens.clone());
    }
}

/// Whether there may be a `return` or a `?` in these tokens, or in what they expand to.
pub fn may_exit(tokens: TokenStream) -> bool {
    fn has_exit(tokens: TokenStream) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Group(group) => has_exit(group.stream()),
            TokenTree::Ident(word) => word == "return",
            TokenTree::Punct(punct) => punct.as_char() == '?',
            TokenTree::Literal(_) => false,
        })
    }

    has_exit(tokens.clone()) || calls_unknown_macro(tokens)
}

/// Whether these tokens call a macro that may expand to anything.
pub fn calls_unknown_macro(tokens: TokenStream) -> bool {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    (0..tokens.len()).any(|end| match &tokens[..=end] {
        [
            ..,
            TokenTree::Ident(name),
            TokenTree::Punct(bang),
            TokenTree::Group(_),
        ] if bang.as_char() == '!' && !is_plain_before_bang(name) => true,
        [.., TokenTree::Group(group)] => calls_unknown_macro(group.stream()),
        _ => false,
    })
}

/// Whether `name !(…)` is a negation, as in `if !(…)`, or a macro that never returns.
fn is_plain_before_bang(name: &Ident) -> bool {
    ["if", "while", "match"]
        .iter()
        .chain(&PLAIN_MACROS)
        .any(|plain| name == plain)
}

/// Turns each `return` and `?` into a `break '__body`, unless a macro may hide one.
pub fn break_instead_of_returning(function: &mut Function) -> bool {
    let span = hygienic(Span::call_site());
    let mut visitor = Own::new(|expr: &mut Expr| match expr {
        Expr::Return(syn::ExprReturn {
            attrs, expr: value, ..
        }) => {
            let value = value.as_ref().map(|value| quote_spanned!(span=> (#value)));
            *expr = Expr::Verbatim(quote_spanned!(span=> #(#attrs)* break '__body #value));
        }
        Expr::Try(syn::ExprTry {
            attrs,
            expr: value,
            question_token,
        }) => {
            *expr = Expr::Verbatim(
                quote_spanned!(hygienic(question_token.span)=> #(#attrs)* (match __rt::Question::ask(#value) {
                    __rt::Ok(__value) => __value,
                    __rt::Err(__result) => break '__body __result,
                })),
            );
        }
        _ => {}
    });
    let Some(mut body) = parse(function) else {
        return false;
    };
    visitor.visit_block_mut(&mut body);
    if !visitor.may_hide_an_exit {
        replace(function, &body);
    }
    !visitor.may_hide_an_exit
}

/// For a body that tracks its caller and must go into a closure: a statement that reads the caller
/// outside, and the body with that in place of each `Location::caller()`.
pub fn with_known_caller(function: &Function) -> (Option<TokenStream>, TokenStream) {
    let span = hygienic(Span::call_site());
    let unchanged = (None, function.body.to_token_stream());
    if !function.has_attribute("track_caller") {
        return unchanged;
    }
    let Some(mut body) = parse(function) else {
        return unchanged;
    };
    let edit = |expr: &mut Expr| {
        let Expr::Call(call) = expr else { return };
        let Expr::Path(function) = &*call.func else {
            return;
        };
        let names: Vec<String> = function
            .path
            .segments
            .iter()
            .map(|segment| segment.ident.to_string())
            .collect();
        if matches!(&names[..], [.., owner, name] if owner == "Location" && name == "caller") {
            // The path stays in use, or its import would be reported as unused.
            *expr = Expr::Verbatim(quote_spanned!(span=> ({ let _ = #function; __caller })));
        }
    };
    Own::new(edit).visit_block_mut(&mut body);
    (
        Some(quote_spanned!(span=> let __caller = __rt::Location::caller();)),
        body.into_token_stream(),
    )
}

/// A returned closure would have inferred its signature from the function's `impl Fn(…)`.
pub fn tell_closures_their_signature(function: &mut Function) {
    if !callable::is_opaque_closure(&function.signature.output) {
        return;
    }
    let signature = callable::read(&function.output(), &function.signature.generics).signature;
    let Some((signature, mut body)) = signature.zip(parse(function)) else {
        return;
    };
    let edit = |expr: &mut Expr| {
        if let Expr::Return(syn::ExprReturn {
            expr: Some(value), ..
        }) = expr
        {
            tell(value, &signature);
        }
    };
    Own::new(edit).visit_block_mut(&mut body);
    tell_last(&mut body, &signature);
    replace(function, &body);
}

fn tell_last(block: &mut Block, signature: &TokenStream) {
    if let Some(Stmt::Expr(last, None)) = block.stmts.last_mut() {
        tell(last, signature);
    }
}

fn tell(result: &mut Expr, signature: &TokenStream) {
    match result {
        Expr::Closure(closure) => {
            *result = Expr::Verbatim(with_signature(&closure.to_token_stream(), signature))
        }
        Expr::Block(block) => tell_last(&mut block.block, signature),
        Expr::Paren(paren) => tell(&mut paren.expr, signature),
        Expr::If(branch) => {
            tell_last(&mut branch.then_branch, signature);
            if let Some((_, otherwise)) = &mut branch.else_branch {
                tell(otherwise, signature);
            }
        }
        Expr::Match(choice) => {
            for arm in &mut choice.arms {
                tell(&mut arm.body, signature);
            }
        }
        Expr::Call(call) if is_wrapper(&call.func) => {
            for argument in &mut call.args {
                tell(argument, signature);
            }
        }
        _ => {}
    }
}

fn is_wrapper(function: &Expr) -> bool {
    let Expr::Path(name) = function else {
        return false;
    };
    let words: Vec<String> = name
        .path
        .segments
        .iter()
        .map(|segment| segment.ident.to_string())
        .collect();
    ["Ok", "Some", "Box::new", "Rc::new", "Arc::new"].contains(&words.join("::").as_str())
}
