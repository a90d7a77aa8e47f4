//! The public types by which a program names one family's injection, and so links no other's.

/// Makes a public type whose only field is an [`Inject`](super::Inject) into the same procedure.
macro_rules! wraps_injection {
    ([$($generics:tt)*] $wrapper:ty) => {
        $crate::shared::procedure::forward_logic!([$($generics)*] $wrapper, self => self.0);

        impl<$($generics)*> $wrapper {
            /// What has happened so far; also after a failure.
            pub fn report(&self) -> $crate::shared::report::Report {
                self.0.report()
            }
        }

        impl<$($generics)*> $crate::shared::procedure::Procedure for $wrapper {
            type Output = $crate::shared::report::Report;

            fn result(&self) -> Result<Self::Output, $crate::shared::failure::Failure> {
                self.0.result()
            }
        }
    };
}
pub(crate) use wraps_injection;
