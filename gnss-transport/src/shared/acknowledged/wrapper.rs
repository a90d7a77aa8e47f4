//! The public types by which a program names one family's injection, and so links no other's.

/// Makes a public type whose only field is an [`Inject`](super::Inject) into the same procedure. One
/// that borrows its slots is also given the methods that show how far it has come.
macro_rules! wraps_injection {
    ($wrapper:ident<$slots:lifetime, $messages:lifetime>) => {
        wraps_injection!(procedure $wrapper<'_, '_>);

        impl<$slots, $messages> $wrapper<$slots, $messages> {
            /// The messages and their outcomes so far.
            pub fn slots(&self) -> &[MessageSlot<$messages>] {
                self.0.slots()
            }

            /// What has happened so far; also after a failure.
            pub fn report(&self) -> $crate::shared::report::Report {
                self.0.report()
            }
        }
    };
    (procedure $wrapper:ty) => {
        $crate::shared::procedure::forward_logic!([] $wrapper, self => self.0);

        impl $crate::shared::procedure::Procedure for $wrapper {
            type Output = $crate::shared::report::Report;

            fn result(&self) -> Result<Self::Output, $crate::shared::failure::Failure> {
                self.0.result()
            }
        }
    };
}
pub(crate) use wraps_injection;
