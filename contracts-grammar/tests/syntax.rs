//! What parses, how it prints, and where the limits are.

use contracts_grammar::parse;

#[test]
fn spellings_print_in_one_way() {
    for (written, printed) in [
        ("array[N × N]\n(f64,\u{a0}≥ −1)", "array[NxN](float64,>=-1)"),
        ("ndarray[Batch x 3 x ...]", "array[Batch x 3 x ...]"),
        ("map[ 2 ]( string : Int )", "dict[2](str: int)"),
        ("(((1_000)))", "1000"),
        ("==+1", "=1"),
        ("(a,b)|c", "a,b|c"),
        ("a,(b|c)", "a,(b|c)"),
        ("\"it's\"", "'it\\'s'"),
        ("(1+2)*3^(4)", "(1+2)*3^4"),
    ] {
        assert_eq!(parse(written).unwrap().to_string(), printed);
    }
}

#[test]
fn errors_point_at_the_fault() {
    for (text, fault) in [
        ("array[NxN(float64)", "("),
        ("list[>=](int)", "]"),
        ("list[N](int) x", "x"),
        ("dict(int)", ")"),
        ("1e999", "1e999"),
        ("list[str]", "str"),
        ("é, Iterable", "Iterable"),
    ] {
        assert_eq!(&text[parse(text).unwrap_err().range()], fault, "in {text}");
    }
}

#[test]
fn limits() {
    for (open, close) in [
        ("(", ")"),
        ("list(", ")"),
        ("list[", "]"),
        ("$(", ")"),
        ("fn()->", ""),
        ("!", ""),
        ("-", ""),
        ("2^", ""),
    ] {
        let nested =
            |depth: usize| parse(&format!("{}1{}", open.repeat(depth), close.repeat(depth)));
        assert!(open == "list[" || nested(31).is_ok(), "{open}");
        assert!(
            nested(500).unwrap_err().to_string().contains("32 levels"),
            "{open}"
        );
    }
    assert!(parse(&format!("{}1{}", "(".repeat(32), ")".repeat(32))).is_ok());
    assert!(parse(&format!("{}1{}", "(".repeat(33), ")".repeat(33))).is_err());
    for separator in ["|", ",", "+", "<"] {
        let longest = format!("1{separator}").repeat(2047) + "10";
        assert_eq!(parse(&longest).unwrap().to_string(), longest);
        assert!(
            parse(&(longest + " "))
                .unwrap_err()
                .to_string()
                .contains("4,096")
        );
    }
}
