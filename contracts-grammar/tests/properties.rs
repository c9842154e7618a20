//! Seeded tests on generated input.

use contracts_grammar::__private::ast::*;
use contracts_grammar::__private::hir;
use contracts_grammar::__private::resolve::{self, Check, Runs, Stage, Surroundings};
use contracts_grammar::__private::{TypeWord, docs};
use contracts_grammar::parse;
use fastrand::Rng;

const SPAN: Span = Span { start: 0, end: 0 };
const COMPARATORS: [Comparator; 6] = [
    Comparator::Eq,
    Comparator::Ne,
    Comparator::Lt,
    Comparator::Le,
    Comparator::Gt,
    Comparator::Ge,
];

struct Trees(Rng);

impl Trees {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    fn some<T>(&mut self, least: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.0.usize(least..4)).map(|_| make(self)).collect()
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.0.bool().then(|| make(self))
    }

    fn rust(&mut self, choices: &[&str]) -> Rust {
        Rust {
            span: SPAN,
            code: self.pick(choices).to_owned(),
        }
    }

    fn number(&mut self, depth: u8) -> Expr {
        let kind = match self.0.u8(..if depth == 0 { 6 } else { 9 }) {
            0 => ExprKind::Integer(self.pick(&[0, 3, u128::MAX])),
            1 => ExprKind::Decimal(self.pick(&["0.5", "1e-3", "2.0"]).to_owned()),
            2 => ExprKind::Pi,
            3 => ExprKind::Variable(
                self.pick(&["N", "X", "x", "e", "Batch", "Nx", "Exp"])
                    .to_owned(),
            ),
            4 => ExprKind::Scoped {
                rust: self.rust(&["n", "a::B", "self.x.0", "v.len()"]),
                braced: false,
            },
            5 => ExprKind::Scoped {
                rust: self.rust(&["f(1, \"}\")", "a[0]"]),
                braced: true,
            },
            6 => ExprKind::Negate(Box::new(self.number(depth - 1))),
            7 => ExprKind::Power(
                Box::new(self.number(depth - 1)),
                Box::new(self.number(depth - 1)),
            ),
            _ => {
                let (sums, products) = (
                    [Operator::Add, Operator::Subtract],
                    [Operator::Multiply, Operator::Divide, Operator::Remainder],
                );
                let operators = self.pick(&[&sums[..], &products]);
                ExprKind::Chain(
                    Box::new(self.number(depth - 1)),
                    self.some(1, |this| (this.pick(operators), this.number(depth - 1))),
                )
            }
        };
        Expr { span: SPAN, kind }
    }

    fn value(&mut self) -> Expr {
        match self.0.u8(..4) {
            0 => Expr {
                span: SPAN,
                kind: ExprKind::Text(self.pick(&["", "a", ")|,'\"\\\n", "ñ"]).to_owned()),
            },
            1 => Expr {
                span: SPAN,
                kind: ExprKind::Bool(self.0.bool()),
            },
            _ => self.number(2),
        }
    }

    fn size(&mut self, depth: u8) -> Contract {
        let form = match self.0.u8(..if depth == 0 { 5 } else { 8 }) {
            0 => Form::Anything,
            1 => Form::Bare(self.number(2)),
            2 => Form::Compare(self.pick(&COMPARATORS), self.number(1)),
            3 => Form::Relation(
                self.number(1),
                self.some(1, |this| (this.pick(&COMPARATORS), this.number(1))),
            ),
            4 => {
                let end = self.maybe(|this| this.number(1));
                let start = (end.is_none() || self.0.bool()).then(|| self.number(1));
                Form::Range {
                    start,
                    inclusive: end.is_some() && self.0.bool(),
                    end,
                }
            }
            5 => Form::Not(Box::new(self.size(depth - 1))),
            6 => Form::All(self.some(2, |this| this.size(depth - 1))),
            _ => Form::Any(self.some(2, |this| this.size(depth - 1))),
        };
        Contract { span: SPAN, form }
    }

    fn contract(&mut self, depth: u8) -> Contract {
        let inner = |this: &mut Self| this.contract(depth - 1);
        let boxed = |this: &mut Self| Box::new(inner(this));
        let length = self.maybe(|this| Box::new(this.size(1)));
        let form = match self.0.u8(..if depth == 0 { 9 } else { 22 }) {
            0 => return self.size(1),
            1 => self.pick(&[&Form::Nothing, &Form::Finite]).clone(),
            2 => Form::Type(TypeWord::find(self.pick(&["None", "int", "f32", "usize"])).unwrap()),
            3 => Form::Bare(self.value()),
            4 => Form::Call {
                path: self.rust(&["even", "a::list"]),
                arguments: self.some(0, |this| this.maybe(Self::value)),
            },
            5 => Form::Instance(self.rust(&["Vec<(u8, _)>"])),
            6 => Form::Matching(self.rust(&["[_, 1] | ')'"])),
            7 => Form::Satisfying(self.rust(&["|a| a < b"])),
            8 => Form::Sequence {
                kind: self.pick(&[Sequence::Str, Sequence::Bytes]),
                length,
                elements: None,
            },
            9 => Form::Not(boxed(self)),
            10 => Form::All(self.some(2, inner)),
            11 => Form::Any(self.some(2, inner)),
            12 => self.pick(&[Form::Isolated, Form::Maybe, Form::TypeOf])(boxed(self)),
            13 => Form::Described("it's".to_owned(), boxed(self)),
            14 => Form::Converting(self.rust(&["f::<A, B>", "|a| a.0"]), boxed(self)),
            15 => Form::Tuple {
                length,
                items: self.maybe(|this| this.some(1, inner)),
            },
            16 => Form::Map {
                length,
                entry: self.maybe(|this| Box::new([inner(this), inner(this)])),
            },
            17 => Form::Function {
                parameters: self.some(0, inner),
                result: self.maybe(boxed),
            },
            18 => Form::Attr(self.some(1, |this| Attribute {
                member: this.rust(&["a", "0"]),
                call: this.maybe(|this| this.rust(&["()", "(a, \")\")"])),
                contract: inner(this),
            })),
            19 => {
                let kind = self.pick(&[
                    Sequence::List,
                    Sequence::Seq,
                    Sequence::Set,
                    Sequence::Collection,
                    Sequence::Shape,
                ]);
                Form::Sequence {
                    kind,
                    length,
                    elements: self.maybe(boxed),
                }
            }
            _ => {
                let mut axes = self.some(1, |this| Axis::One(this.size(1)));
                if let Some(name) = self.maybe(|this| this.pick(&[None, Some("B"), Some("Rest")])) {
                    axes.insert(
                        self.0.usize(..=axes.len()),
                        Axis::Run {
                            span: SPAN,
                            name: name.map(str::to_owned),
                        },
                    );
                }
                match self.0.u8(..4) {
                    0 => Form::Axes(axes),
                    _ => Form::Array {
                        axes: self.maybe(|_| axes),
                        elements: self.maybe(boxed),
                    },
                }
            }
        };
        Contract { span: SPAN, form }
    }

    fn mutated(&mut self, text: &str) -> String {
        let mut chars: Vec<char> = text.chars().collect();
        let alphabet: Vec<char> = "()[]{}|,!$*#xN0.'\"\\:;-=<>`\n\r \t×≥é\0/"
            .chars()
            .collect();
        for _ in 0..self.0.usize(1..4) {
            let at = self.0.usize(..=chars.len());
            match self.0.u8(..8) {
                0 => chars.truncate(at),
                1 => chars.insert(at, self.0.char(..)),
                2..5 => chars.insert(at, self.pick(&alphabet)),
                _ if at < chars.len() => drop(chars.remove(at)),
                _ => {}
            }
        }
        chars.into_iter().collect()
    }
}

#[test]
fn trees_print_and_parse_back() {
    let mut trees = Trees(Rng::with_seed(1));
    for _ in 0..3000 {
        let tree = trees.contract(3);
        let printed = tree.to_string();
        let parsed = parse(&printed).unwrap_or_else(|error| panic!("{error}"));
        assert!(
            parsed == tree,
            "{printed}\nparses to\n{parsed:?}\nand not to\n{tree:?}"
        );
    }
}

#[test]
fn mutated_text_gives_a_tree_or_an_error() {
    let mut trees = Trees(Rng::with_seed(2));
    for _ in 0..6000 {
        let printed = trees.contract(2).to_string();
        let text = trees.mutated(&printed);
        let errors = match parse(&text) {
            Ok(contract) => {
                assert!(
                    parse(&contract.to_string()).is_ok_and(|again| again == contract),
                    "{text}"
                );
                errors_in_meaning(&text)
            }
            Err(error) => vec![(0, error)],
        };
        for (_, error) in errors {
            assert!(
                text.get(error.range()).is_some() && error.to_string().contains('^'),
                "{text}"
            );
        }
    }
}

#[test]
fn mutated_doc_comments_are_read_whole() {
    const DOCS: &str = " Text.\n\n * :param list(int) x: a: b\n :type x: ``list[N]\n     (>0)``\n ```\n :rtype: #\n ```\n :rtype: N";
    let mut trees = Trees(Rng::with_seed(3));
    for _ in 0..6000 {
        let text = trees.mutated(DOCS);
        let attributes: Vec<String> = if trees.0.bool() {
            vec![text]
        } else {
            text.split('\n').map(str::to_owned).collect()
        };
        let read = docs::read(&attributes, &["x".to_owned()]);
        assert!(
            read.fields
                .iter()
                .all(|field| field.attribute < attributes.len())
        );
        assert!(
            read.errors
                .iter()
                .all(|(index, error)| *index < attributes.len() && error.to_string().contains('^'))
        );
    }
}

/// What is wrong with a text that parses, with the index of the check that each error is in.
fn errors_in_meaning(text: &str) -> Vec<(usize, contracts_grammar::Error)> {
    let contract = match hir::read(text) {
        Ok(contract) => contract,
        Err(error) => return vec![(0, error)],
    };
    let check = Check {
        text: text.to_owned(),
        contract,
        parameter: None,
        stage: Stage::Entry,
        runs: Runs::Always,
        is_optional: false,
        guards: Vec::new(),
    };
    resolve::plan(&mut [check], &Surroundings::default())
        .err()
        .unwrap_or_default()
}

#[test]
fn no_field_is_skipped_in_silence_and_no_prose_is_lost() {
    const PROSE: [&str; 12] = [
        "",
        " WORD",
        " WORD:",
        "     WORD",
        " - WORD",
        " # WORD",
        " WORD\n ~~~~~~~~",
        " :raises Error: WORD",
        " :param y: WORD",
        " :class:`WORD` WORD",
        " :param x, y: WORD",
        " ```\n WORD\n ```",
    ];
    const FIELDS: [&str; 5] = [
        " :type x: >0",
        "     :type x: >0",
        " :param >0 x: WORD",
        " WORD :type x: >0",
        " :keyword >0 x: WORD",
    ];

    let mut rng = Rng::with_seed(4);
    for _ in 0..4000 {
        let mut template: Vec<&str> = (0..rng.usize(0..6))
            .map(|_| rng.choice(PROSE).unwrap())
            .collect();
        let field = rng.choice(FIELDS).unwrap();
        template.insert(rng.usize(0..=template.len()), field);
        let mut count = 0;
        let mut text = template.join("\n");
        while text.contains("WORD") {
            text = text.replacen("WORD", &format!("w{count}w"), 1);
            count += 1;
        }
        let lines: Vec<String> = text.split('\n').map(str::to_owned).collect();
        let read = docs::read(&lines, &["x".to_owned(), "y".to_owned()]);

        let is_checked = read.fields.iter().any(|field| field.contract.is_some());
        let is_noticed = is_checked || !read.errors.is_empty() || !read.warnings.is_empty();
        assert!(is_noticed, "{text}");

        let mut page: Vec<&str> = read
            .lines
            .iter()
            .filter(|line| !line.is_field)
            .map(|line| line.text.as_str())
            .collect();
        page.extend(read.fields.iter().flat_map(|field| {
            [
                field.prose.as_str(),
                field.contract.as_deref().unwrap_or(""),
            ]
        }));
        page.extend(read.others.iter().map(|field| field.prose.as_str()));
        let page = page.join("\n");
        let is_whole = (0..count).all(|word| page.contains(&format!("w{word}w")));
        assert!(is_whole || !read.errors.is_empty(), "{text}");
    }
}

#[test]
fn a_description_keeps_its_paragraphs_lists_and_wrapped_lines() {
    let text = " :param x: One\n two.\n\n     Three:\n\n     - four\n       five\n\n Prose.\n :raises A: six\n :raises B: seven";
    let lines: Vec<String> = text.split('\n').map(str::to_owned).collect();
    let read = docs::read(&lines, &["x".to_owned()]);
    assert_eq!(
        read.fields[0].prose,
        "One\ntwo.\n\nThree:\n\n- four\n  five"
    );
    let others: Vec<_> = read
        .others
        .iter()
        .map(|field| (field.head.as_str(), field.prose.as_str()))
        .collect();
    assert_eq!(others, [("raises A", "six"), ("raises B", "seven")]);
    let prose: Vec<_> = read
        .lines
        .iter()
        .filter(|line| !line.is_field)
        .map(|line| line.text.trim())
        .collect();
    assert_eq!(prose, ["", "Prose."]);
}
