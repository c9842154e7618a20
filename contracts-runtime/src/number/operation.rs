//! Arithmetic as the passing path has it: a tree of operands, which is evaluated where it is compared.

use super::quick::Quick;
use super::{Comparator, Float, Number, Operand, Operator, Scalar, out_of_line, relate};

/// What an `O` has given, with any division in it made.
#[cfg_attr(not(debug_assertions), inline(always))]
fn settled<O: Operand>(quick: Quick) -> Quick {
    if const { O::IS_QUOTIENT } {
        quick.settled()
    } else {
        quick
    }
}

/// The items that are the same for each operation.
macro_rules! computed {
    () => {
        const IS_COMPUTED: bool = true;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn exact(&self) -> Scalar<'_> {
            Scalar::Number(out_of_line(self.postponed()))
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn scalar(&self) -> Scalar<'_> {
            match settled::<Self>(self.quick()).number() {
                Some(number) => Scalar::Number(number),
                None => self.exact(),
            }
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn admits_int(&self, left: i128, comparator: Comparator) -> bool {
            relate(left, comparator, self)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn admits_float(&self, left: Float, comparator: Comparator) -> bool {
            relate(left, comparator, self)
        }
    };
}

/// Each type is named after its operator.
macro_rules! operations {
    ($($name:ident)*) => {$(
        #[derive(Clone, Copy)]
        pub struct $name<A, B>(pub A, pub B);

        impl<A: Operand, B: Operand> Operand for $name<A, B> {
            const IS_QUOTIENT: bool = matches!(Operator::$name, Operator::Divide);

            computed!();

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn in_64_bits(&self) -> Quick {
                let left = settled::<A>(self.0.in_64_bits());
                match self.1.literal().and_then(|literal| left.apply_literal(Operator::$name, literal)) {
                    Some(result) => result,
                    None => left.apply_in_64_bits(Operator::$name, settled::<B>(self.1.in_64_bits())),
                }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn quick(&self) -> Quick {
                settled::<A>(self.0.quick()).apply(Operator::$name, settled::<B>(self.1.quick()))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn postponed(&self) -> impl FnOnce() -> Number {
                let left = self.0.postponed();
                let right = self.1.postponed();
                move || Operator::$name.apply(left(), right())
            }
        }
    )*};
}

operations!(Add Subtract Multiply Divide Remainder Power);

#[derive(Clone, Copy)]
pub struct Negate<A>(pub A);

impl<A: Operand> Operand for Negate<A> {
    computed!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_64_bits(&self) -> Quick {
        let inner = settled::<A>(self.0.in_64_bits());
        inner
            .negated_float()
            .unwrap_or(Quick::Signed(0).apply_in_64_bits(Operator::Subtract, inner))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn quick(&self) -> Quick {
        let inner = settled::<A>(self.0.quick());
        inner
            .negated_float()
            .unwrap_or(Quick::Signed(0).apply(Operator::Subtract, inner))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn postponed(&self) -> impl FnOnce() -> Number {
        let inner = self.0.postponed();
        move || inner().negated()
    }
}
