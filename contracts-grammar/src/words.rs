//! The words that the language gives a meaning.

use crate::spelling::closest;

/// A word that matches values by their type alone.
#[derive(Debug, PartialEq)]
pub struct TypeWord {
    /// How it is printed.
    pub name: &'static str,
    pub class: Class,
    aliases: &'static [&'static str],
}

macro_rules! classes {
    ($($class:ident)*) => {
        /// A set of sorts of value.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Class {
            $($class),*
        }

        impl Class {
            /// The runtime has a `Class`, and a refusal, of this name.
            pub fn name(self) -> &'static str {
                match self {
                    $(Class::$class => stringify!($class),)*
                }
            }
        }
    };
}

classes! {
    None Bool Char Str List Tuple Set Map Array Seq Collection
    Number Int Uint Float Complex
    Int8 Int16 Int32 Int64 Int128 Isize Uint8 Uint16 Uint32 Uint64 Uint128 Usize
    Float16 BFloat16 Float32 Float64 Complex64 Complex128
}

const fn word(name: &'static str, class: Class, aliases: &'static [&'static str]) -> TypeWord {
    TypeWord {
        name,
        class,
        aliases,
    }
}

static TYPE_WORDS: [TypeWord; 26] = [
    word("None", Class::None, &["NoneType"]),
    word("bool", Class::Bool, &[]),
    word("char", Class::Char, &[]),
    word("number", Class::Number, &["Number"]),
    word("int", Class::Int, &["Int"]),
    word("uint", Class::Uint, &[]),
    word("float", Class::Float, &["Float"]),
    word("int8", Class::Int8, &["i8", "i1"]),
    word("int16", Class::Int16, &["i16"]),
    word("int32", Class::Int32, &["i32"]),
    word("int64", Class::Int64, &["i64"]),
    word("i128", Class::Int128, &[]),
    word("isize", Class::Isize, &[]),
    word("uint8", Class::Uint8, &["u8", "u1"]),
    word("uint16", Class::Uint16, &["u16"]),
    word("uint32", Class::Uint32, &["u32"]),
    word("uint64", Class::Uint64, &["u64"]),
    word("u128", Class::Uint128, &[]),
    word("usize", Class::Usize, &[]),
    word("float16", Class::Float16, &["f16"]),
    word("bfloat16", Class::BFloat16, &["bf16"]),
    word("float32", Class::Float32, &["f32"]),
    word("float64", Class::Float64, &["f64"]),
    word("complex", Class::Complex, &[]),
    word("complex64", Class::Complex64, &[]),
    word("complex128", Class::Complex128, &[]),
];

const OTHER_WORDS: [&str; 26] = [
    "array",
    "attr",
    "bytes",
    "collection",
    "converting",
    "described_as",
    "dict",
    "false",
    "finite",
    "isinstance",
    "list",
    "map",
    "matching",
    "maybe",
    "ndarray",
    "pi",
    "satisfying",
    "seq",
    "set",
    "shape",
    "str",
    "string",
    "true",
    "tuple",
    "type",
    "unicode",
];

impl TypeWord {
    pub fn find(name: &str) -> Option<&'static TypeWord> {
        TYPE_WORDS
            .iter()
            .find(|word| word.name == name || word.aliases.contains(&name))
    }
}

/// The word of the language that `name` may be a misspelling of.
pub fn similar_keyword(name: &str) -> Option<&'static str> {
    closest(
        name,
        TYPE_WORDS.iter().map(|word| word.name).chain(OTHER_WORDS),
    )
}

/// What to write in place of a name that only means something in Python.
pub(crate) fn python_replacement(name: &str) -> Option<String> {
    let advice = match name {
        "Callable" => "bound the type by `Fn`, `FnMut` or `FnOnce`; `fn(…) -> …` checks its calls",
        "Iterable" => "bound the type by `IntoIterator`, or use `collection`",
        "Iterator" => "bound the type by `Iterator`",
        "Hashable" => "bound the type by `Hash`",
        "Sized" | "Container" => "use `collection`",
        "Sequence" | "MutableSequence" => "use `seq` or `list`",
        "Set" | "MutableSet" => "use `set`",
        "Mapping" | "MutableMapping" => "use `dict` or `map`",
        "file" => "bound the type by `Read` or `Write`, or use `$File`",
        "True" => "use `true`",
        "False" => "use `false`",
        "np_zeroshape_array" => "use `shape[0]`",
        "np_scalar" | "np_scalar_type" | "scalar_number" => "use `number`",
        _ => {
            let dtype = name
                .strip_prefix("np_scalar_")
                .or_else(|| name.strip_prefix("np_"))?;
            return TypeWord::find(dtype).map(|word| format!("use `{}`", word.name));
        }
    };
    Some(advice.to_owned())
}

#[test]
fn the_grammars_keywords_are_all_listed() {
    let (_, rule) = include_str!("contract.pest")
        .split_once("\nkeyword =")
        .unwrap();
    let keywords: Vec<&str> = rule
        .split_once('~')
        .unwrap()
        .0
        .split('"')
        .skip(1)
        .step_by(2)
        .collect();
    let listed = OTHER_WORDS
        .into_iter()
        .filter(|word| !["false", "finite", "pi", "true"].contains(word));
    // `fn` is too short to be misspelt.
    assert_eq!(
        listed
            .chain(["fn"])
            .collect::<std::collections::BTreeSet<_>>(),
        keywords
            .into_iter()
            .collect::<std::collections::BTreeSet<_>>()
    );
}
