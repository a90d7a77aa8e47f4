//! The public types by which a program names one family's injection, and so links no other's.

/// Makes a public type whose only field is an [`Inject`](super::Inject) into the same procedure.
macro_rules! wraps_injection {
    ($wrapper:ty) => {
        const _: () = {
            use $crate::shared::failure::Failure;
            use $crate::shared::procedure::{Context, Logic, Next, Pacing, Procedure};
            use $crate::shared::report::Report;

            impl $wrapper {
                /// What has happened so far; also after a failure.
                pub fn report(&self) -> Report {
                    self.0.report()
                }
            }

            impl Logic for $wrapper {
                fn hear(&mut self, input: &gnss_codec::framer::Event<'_>, cx: &mut Context<'_>) -> bool {
                    self.0.hear(input, cx)
                }

                fn advance(&mut self, out: &mut gnss_proto::text::Text<'_>, cx: &mut Context<'_>) -> Next {
                    self.0.advance(out, cx)
                }

                fn pacing(&self) -> Pacing {
                    self.0.pacing()
                }

                fn failure(&mut self) -> &mut Option<Failure> {
                    self.0.failure()
                }
            }

            impl Procedure for $wrapper {
                type Output = Report;

                fn result(&self) -> Result<Report, Failure> {
                    self.0.result()
                }

                fn stop(&mut self, reason: Failure) {
                    self.0.stop(reason);
                }
            }
        };
    };
}
pub(crate) use wraps_injection;
