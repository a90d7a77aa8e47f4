//! Released conversions from types that have a successor.

use gnss_codec::assistance::Choice;

use super::agnss_choice;

impl From<&Choice> for agnss_choice {
    fn from(choice: &Choice) -> Self {
        Self { predicted: choice.predicted.into(), ..Self::new(&choice.decision(), choice.outcome.as_ref().ok()) }
    }
}
