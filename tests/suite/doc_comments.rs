//! Contracts in doc comments.

use contracts_runtime::contract;

use crate::support::violation;

macro_rules! spellings {
    ($($(#[$above:meta])* $name:ident $(#[$below:meta])*,)*) => {$(
        #[test]
        fn $name() {
            $(#[$above])* #[contract] $(#[$below])*
            fn f(v: &[i32]) {}

            f(&[1]);
            violation(|| f(&[0]));
        }
    )*};
}

spellings! {
    /// :type v: list(>0)
    plain,
    below_the_attribute
    /// :type v: list(>0)
    ,
    ///:TYPE  v  :list ( ≥ 1 )
    any_spacing_and_case,
    /// * :type v: `list(>0)`
    bullet_and_backticks,
    /// :type v: ``list(>0)``
    double_backticks,
    /**
     * Prose.
     *
     * :type v: list(>0)
     */
    block_with_stars,
    /** :type v: list(>0) */
    block_on_one_line,
    #[doc = concat!(":type v: ", "#")]
    #[doc = "Prose.\r\n\r\n:type v: list(>0)\r\n"]
    crlf_beside_a_macro,
    /// :type v: list[N]
    ///     (>0)
    /// Prose.
    continued,
    /// :param list(>0) v: counts: one for each bin
    /// :returns: nothing
    in_a_param_line,
    /// ```text
    /// :type v: #
    /// ```
    /// :type v: list(>0)
        after_fenced_code,
    /// It was once written so::
    ///
    ///     :type v: #
    ///
    /// <!--
    /// :type v: #
    /// -->
    /// :type:`size_t` is a role, and `:type v: #` is code.
    ///
    /// :vartype hits: int
    /// :param v, w: Both.
    /// :type v: list(>0)
    beside_text_that_is_not_read,
}

#[test]
fn keys_and_lines_both_hold_and_share_variables() {
    /// :type v: list(>0)
    /// :rtype: N
    #[contract(v = "list[N],N<3")]
    fn count(v: &[i32]) -> usize {
        v.len().min(1)
    }

    count(&[1]);
    violation(|| count(&[0]));
    violation(|| count(&[1; 3]));
    violation(|| count(&[1; 2]));
}

#[test]
fn a_type_in_square_brackets_gets_a_hint() {
    struct Town;

    /// :type towns: list[Town]
    /// :rtype: list[Town]
    #[contract]
    fn none_of(towns: &[Town]) -> Vec<Town> {
        Vec::new()
    }

    assert!(violation(|| none_of(&[Town])).contains("write `list($Town)`"));
}
