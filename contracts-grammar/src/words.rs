//! The words that the language gives a meaning.

use crate::spelling::closest;

/// A word that matches values by their type alone.
#[derive(Debug, PartialEq)]
pub struct TypeWord {
    /// How it is printed.
    pub name: &'static str,
    /// The name of its class of values in the runtime.
    pub class: &'static str,
    aliases: &'static [&'static str],
}

const fn word(name: &'static str, class: &'static str, aliases: &'static [&'static str]) -> TypeWord {
    TypeWord { name, class, aliases }
}

static TYPE_WORDS: [TypeWord; 26] = [
    word("None", "none", &["NoneType"]),
    word("bool", "boolean", &[]),
    word("char", "character", &[]),
    word("number", "number", &["Number"]),
    word("int", "int", &["Int"]),
    word("uint", "uint", &[]),
    word("float", "float", &["Float"]),
    word("int8", "int8", &["i8", "i1"]),
    word("int16", "int16", &["i16"]),
    word("int32", "int32", &["i32"]),
    word("int64", "int64", &["i64"]),
    word("i128", "int128", &[]),
    word("isize", "int_size", &[]),
    word("uint8", "uint8", &["u8", "u1"]),
    word("uint16", "uint16", &["u16"]),
    word("uint32", "uint32", &["u32"]),
    word("uint64", "uint64", &["u64"]),
    word("u128", "uint128", &[]),
    word("usize", "uint_size", &[]),
    word("float16", "float16", &["f16"]),
    word("bfloat16", "bfloat16", &["bf16"]),
    word("float32", "float32", &["f32"]),
    word("float64", "float64", &["f64"]),
    word("complex", "complex", &[]),
    word("complex64", "complex64", &[]),
    word("complex128", "complex128", &[]),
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
        TYPE_WORDS.iter().find(|word| word.name == name || word.aliases.contains(&name))
    }
}

/// The word of the language that `name` may be a misspelling of.
pub fn similar_keyword(name: &str) -> Option<&'static str> {
    closest(name, TYPE_WORDS.iter().map(|word| word.name).chain(OTHER_WORDS))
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
            let dtype = name.strip_prefix("np_scalar_").or_else(|| name.strip_prefix("np_"))?;
            return TypeWord::find(dtype).map(|word| format!("use `{}`", word.name));
        }
    };
    Some(advice.to_owned())
}
