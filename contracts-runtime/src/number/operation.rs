//! Arithmetic as the passing path has it: a tree of operands, which is evaluated where it is compared.

use super::quick::Quick;
use super::{Comparator, Float, Number, Operand, Operator, Scalar, relate};

/// Each type is named after its operator.
macro_rules! operations {
    ($($name:ident)*) => {$(
        #[derive(Clone, Copy)]
        pub struct $name<A, B>(pub A, pub B);

        impl<A: Operand, B: Operand> Operand for $name<A, B> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn quick(&self) -> Quick {
                self.0.quick().apply(Operator::$name, self.1.quick())
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn exact(&self) -> Scalar<'_> {
                let left = self.0.exact().number();
                let right = self.1.exact().number();
                Scalar::Number(exactly(left, Operator::$name, right))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scalar(&self) -> Scalar<'_> {
                match self.quick().number() {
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
        }
    )*};
}

operations!(Add Subtract Multiply Divide Remainder Power);

#[cold]
#[inline(never)]
fn exactly(left: Number, operator: Operator, right: Number) -> Number {
    operator.apply(left, right)
}
