//! Short pieces of the user's text, kept without allocating.

use core::fmt::{self, Debug, Display, Write};

use crate::inspect::ladder;
use crate::number::Scalar;

const CAPACITY: usize = 46;
/// How many snippets an error's text may fill.
const PARTS: usize = 5;

#[derive(Clone, Copy)]
pub struct Snippet {
    bytes: [u8; CAPACITY],
    len: u8,
    is_cut: bool,
}

/// `Debug::fmt`, if the type has it.
pub type Debugger<T> = Option<fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result>;

ladder! {
    /// Asks whether a type has `Debug`.
    Debuggable<T> {
        HasDebug,
        LacksDebug,
    }
}

#[inline]
pub fn debugger<T: ?Sized>(_: &T) -> Debuggable<HasDebug, T> {
    Debuggable::NEW
}

impl<T: Debug + ?Sized> Debuggable<HasDebug, T> {
    #[inline]
    pub fn get(self) -> Debugger<T> {
        Some(T::fmt)
    }
}

impl<T: ?Sized> Debuggable<LacksDebug, T> {
    #[inline]
    pub fn get(self) -> Debugger<T> {
        None
    }
}

impl Snippet {
    const EMPTY: Snippet = Snippet {
        bytes: [0; CAPACITY],
        len: 0,
        is_cut: false,
    };

    fn push(&mut self, c: char) -> fmt::Result {
        let free = &mut self.bytes[usize::from(self.len)..];
        self.is_cut = c.len_utf8() > free.len();
        if self.is_cut {
            return Err(fmt::Error);
        }
        self.len += c.encode_utf8(free).len() as u8;
        Ok(())
    }

    pub(crate) fn quoting(text: &str) -> Snippet {
        let mut snippet = Snippet::EMPTY;
        let start = text
            .char_indices()
            .nth(CAPACITY)
            .map_or(text, |(end, _)| &text[..end]);
        write_with(format_args!("{start:?}"), &mut |c| snippet.push(c));
        snippet
    }

    pub(crate) fn of_key(scalar: Scalar<'_>, debug: Option<&dyn Display>) -> Snippet {
        let mut snippet = Snippet::EMPTY;
        match (scalar, debug) {
            (Scalar::Text(text), _) => return Snippet::quoting(text),
            (_, Some(debug)) => write_with(format_args!("{debug}"), &mut |c| snippet.push(c)),
            (Scalar::Number(number), _) => {
                write_with(format_args!("{number}"), &mut |c| snippet.push(c))
            }
            _ => snippet.is_cut = true,
        }
        snippet
    }

    /// A value's `Debug` text, without the strings in it, which may be secrets.
    pub(crate) fn without_strings(debug: &dyn Display) -> Option<Snippet> {
        let mut snippet = Snippet::EMPTY;
        let mut in_string = false;
        let mut is_escaped = false;
        let mut previous = ' ';
        write_with(format_args!("{debug}"), &mut |c| {
            // Outside a string, the quote in the `char` `'"'` opens none.
            let is_quote = c == '"' && !is_escaped && (in_string || previous != '\'');
            is_escaped = c == '\\' && !is_escaped;
            in_string ^= is_quote;
            previous = c;
            match (is_quote, in_string) {
                (true, true) => snippet.push(c).and_then(|()| snippet.push('…')),
                (false, true) => Ok(()),
                _ => snippet.push(c),
            }
        });
        (snippet.len > 0).then_some(snippet)
    }

    pub(crate) fn for_each_of(text: &dyn Display, emit: &mut dyn FnMut(Snippet)) {
        let mut snippet = Snippet::EMPTY;
        let mut parts = 1;
        write_with(format_args!("{text}"), &mut |c| {
            if snippet.push(c).is_err() {
                if parts == PARTS {
                    return Err(fmt::Error);
                }
                emit(Snippet {
                    is_cut: false,
                    ..snippet
                });
                snippet = Snippet::EMPTY;
                parts += 1;
                return snippet.push(c);
            }
            Ok(())
        });
        emit(snippet);
    }
}

impl Display for Snippet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(str::from_utf8(&self.bytes[..usize::from(self.len)]).unwrap_or_default())?;
        f.write_str(if self.is_cut { "…" } else { "" })
    }
}

/// Displays a value by its [`Debugger`].
pub struct Using<'a, T: ?Sized>(
    pub &'a T,
    pub fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result,
);

impl<T: ?Sized> Display for Using<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1(self.0, f)
    }
}

/// Runs the user's formatting code, which may fail or panic. What it wrote until then is kept.
fn write_with(text: fmt::Arguments<'_>, push: &mut dyn FnMut(char) -> fmt::Result) {
    struct Sink<'a>(&'a mut dyn FnMut(char) -> fmt::Result, fmt::Result);

    impl Write for Sink<'_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.1 = self
                .1
                .and_then(|()| text.chars().try_for_each(&mut *self.0));
            self.1
        }
    }

    let mut write = || Sink(push, Ok(())).write_fmt(text);
    #[cfg(feature = "std")]
    let _ = std::panic::catch_unwind(core::panic::AssertUnwindSafe(&mut write));
    #[cfg(not(feature = "std"))]
    let _ = write();
}
