//! Accuracy indices, to and from the metres that text formats give.

/// The upper bound in metres of URA indices 0 to 14 (IS-GPS-200, 20.3.3.3.1.3).
const URA_BOUNDS_M: [f64; 15] =
    [2.4, 3.4, 4.85, 6.85, 9.65, 13.65, 24.0, 48.0, 96.0, 192.0, 384.0, 768.0, 1536.0, 3072.0, 6144.0];

/// The first index of each band of Galileo's SISA, its metres, and the step within the band.
const SISA_BANDS: [(u32, f64, f64); 4] = [(100, 2.0, 0.16), (75, 1.0, 0.04), (50, 0.5, 0.02), (0, 0.0, 0.01)];
const SISA_LAST: u32 = 125;
pub(crate) const SISA_NO_PREDICTION: u32 = 255;

/// The URA index of GPS, QZSS or BeiDou, from its nominal value or its upper bound.
pub fn ura_index(metres: f64) -> u32 {
    URA_BOUNDS_M.iter().position(|bound| metres <= bound + 0.005).unwrap_or(15) as u32
}

/// The nominal value of a URA index.
pub fn ura_metres(index: u32) -> f64 {
    match index {
        0..=5 => [2.0, 2.8, 4.0, 5.7, 8.0, 11.3][index as usize],
        _ => f64::from(1 << (index.min(15) - 2)),
    }
}

/// The nearest SISA index; 255, no prediction, for a negative value or one above the scale.
pub fn sisa_index(metres: f64) -> u32 {
    let band = SISA_BANDS.iter().find(|(_, start, _)| metres >= *start);
    band.map(|(first, start, step)| first.saturating_add(((metres - start) / step + 0.5) as u32))
        .filter(|&index| index <= SISA_LAST)
        .unwrap_or(SISA_NO_PREDICTION)
}

/// The value of a SISA index, if it has one.
pub fn sisa_metres(index: u32) -> Option<f64> {
    let (first, start, step) = SISA_BANDS.iter().find(|(first, ..)| (*first..=SISA_LAST).contains(&index))?;
    Some(start + step * f64::from(index - first))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writers_spellings_give_the_broadcast_index() {
        assert_eq!([2.0, 2.4, 2.8, 2.828, 3.4, 4.0, 11.3, 9999.0].map(ura_index), [0, 0, 1, 1, 1, 2, 5, 15]);
        assert_eq!([3.119_999_885_559, 0.49, 0.5, 6.0, -1.0, 7.0].map(sisa_index), [107, 49, 50, 125, 255, 255]);
    }

    #[test]
    fn every_index_survives_being_written_as_metres() {
        assert!((0..16).all(|index| ura_index(ura_metres(index)) == index));
        assert!((0..=125).all(|index| sisa_metres(index).map(sisa_index) == Some(index)));
        assert_eq!(sisa_metres(255), None);
    }
}
