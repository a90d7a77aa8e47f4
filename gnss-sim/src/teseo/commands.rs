//! How a Teseo answers each line.

use gnss_codec::sentence::Sentence;
use gnss_codec::teseo::{Command, Packed, Reply};
use gnss_codec::written;
use gnss_proto::{Kind, System, UtcTime};

use super::memory::Loaded;
use super::{Manners, Teseo, version};
use crate::engine::{Forget, SECOND_US};
use crate::receiver::sentence;
use crate::{Line, Output};

const RECORD_GAP_US: u64 = 20_000;

/// Invented: how long a reset takes, and how long STAGPS takes to predict.
const BOOT_US: u64 = SECOND_US;
const PREDICT_US: u64 = 5 * SECOND_US;

impl Teseo {
    pub(super) fn handle(&mut self, line: &Line<'_>, out: &mut Output) {
        let sentence = line.sentence();
        let kind = match sentence.map(|sentence| sentence.address()) {
            Some(b"PSTMEPHEM") => Some(Kind::Ephemeris),
            Some(b"PSTMALMANAC") => Some(Kind::Almanac),
            _ => None,
        };
        let gap_us = self.since_record_us.map(|since_us| since_us + line.quiet_before_us);
        self.since_record_us = gap_us.map(|gap_us| gap_us + line.end_us - line.start_us);
        match (sentence, kind) {
            (Some(sentence), Some(kind)) => self.take_record(&sentence, kind, line, gap_us, out),
            _ if line.bytes.is_empty() => {}
            _ if !self.engine.hears(line) => self.stats.commands_lost += 1,
            (Some(sentence), None) => self.take_command(&sentence, line.end_us, out),
            (None, _) => self.stats.unknown_lines += 1,
        }
    }

    fn take_record(
        &mut self,
        sentence: &Sentence<'_>,
        kind: Kind,
        line: &Line<'_>,
        gap_us: Option<u64>,
        out: &mut Output,
    ) {
        self.since_record_us = Some(0);
        self.stats.smallest_gap_us = gap_us.into_iter().chain(self.stats.smallest_gap_us).min();
        self.stats.first_record_us.get_or_insert(line.start_us);
        self.stats.last_record_us = Some(line.end_us);
        if gap_us.is_some_and(|gap_us| gap_us < RECORD_GAP_US) || !self.engine.hears(line) {
            self.stats.records_lost += 1;
            return;
        }
        let loaded = match Packed::parse(sentence) {
            Ok(Some(packed)) if !self.engine.fails() => self.memory.load(packed, &mut self.engine.random),
            _ => Loaded::Refused,
        };
        match loaded {
            Loaded::Stored => self.stats.records_stored += 1,
            Loaded::Superseded => self.stats.records_superseded += 1,
            Loaded::Refused => self.stats.records_refused += 1,
            Loaded::Forgotten => {}
        }
        if self.manners == Manners::St {
            let reply = match (kind, loaded == Loaded::Refused) {
                (Kind::Ephemeris, false) => Reply::EphemerisOk,
                (Kind::Ephemeris, true) => Reply::EphemerisError,
                (Kind::Almanac, false) => Reply::AlmanacOk,
                (Kind::Almanac, true) => Reply::AlmanacError,
            };
            out.reply(written(|text| reply.write(text)));
        }
        self.echo(sentence, line.end_us + self.late_echo_us, out);
    }

    fn take_command(&mut self, sentence: &Sentence<'_>, now_us: u64, out: &mut Output) {
        let error = error_reply(sentence.address());
        let command = match Command::parse(sentence) {
            Ok(None) => {
                self.stats.unknown_lines += 1;
                return;
            }
            parsed => parsed.ok().flatten().filter(|_| error.is_none() || !self.engine.fails()),
        };
        self.stats.commands += 1;
        let is_dump = matches!(command, Some(Command::DumpEphemerides | Command::DumpAlmanacs));
        if let (Some(command), Some(delay_us)) = (command.filter(|_| is_dump), self.dump_after_echo_us) {
            self.echo(sentence, now_us, out);
            let dump_us = now_us + self.engine.faults.late_us + delay_us;
            return out.answering_at(dump_us, |out| _ = self.execute(command, now_us, out));
        }
        if let Some(reply) = command.map_or(error, |command| self.execute(command, now_us, out)) {
            out.reply(written(|text| reply.write(text)));
        }
        self.echo(sentence, now_us, out);
        if command == Some(Command::Reset) {
            out.reply_at(self.engine.started_us(), version());
        }
    }

    fn echo(&self, sentence: &Sentence<'_>, time_us: u64, out: &mut Output) {
        if self.echo {
            out.reply_at(time_us + self.engine.faults.late_us, [sentence.text(), b"\r\n"].concat());
        }
    }

    fn execute(&mut self, command: Command, now_us: u64, out: &mut Output) -> Option<Reply> {
        let mut dump =
            |kind| self.memory.of_kind(kind).for_each(|packed| out.reply(written(|text| packed.write(text))));
        match command {
            Command::InitGps(..) if !self.cold || self.engine.faults.refuses_time => return Some(Reply::InitGpsError),
            Command::InitTime(_) if self.engine.faults.refuses_time => return Some(Reply::InitTimeError),
            Command::InitGps(position, time) => {
                self.engine.set_position(position);
                self.set_time(now_us, time);
                return Some(Reply::InitGpsOk);
            }
            Command::InitTime(time) => {
                self.set_time(now_us, time);
                return Some(Reply::InitTimeOk);
            }
            Command::DumpEphemerides => dump(Kind::Ephemeris),
            Command::DumpAlmanacs => dump(Kind::Almanac),
            Command::ClearEphemerides => {
                self.memory.clear(Kind::Ephemeris);
                self.engine.downloaded = false;
            }
            Command::ClearAlmanacs => self.memory.clear(Kind::Almanac),
            Command::ColdStart(mask) => {
                self.restart(now_us, 0, mask.unwrap_or(14));
                self.cold = true;
            }
            Command::WarmStart => self.restart(now_us, 0, 2),
            Command::HotStart => self.restart(now_us, 0, 0),
            Command::Reset => {
                self.restart(now_us, BOOT_US, 0);
                let stagps = &mut self.stagps;
                (stagps.configured, stagps.enabled, stagps.running) = (stagps.saved, stagps.saved, false);
            }
            Command::SuspendEngine => {
                self.suspended = true;
                return Some(Reply::EngineSuspended);
            }
            Command::RestartEngine if self.suspended => {
                self.suspended = false;
                self.engine.resume(now_us);
            }
            Command::GetVersion(_) if self.tells_version => out.reply(version()),
            Command::GetParameter(item) => {
                let name = self.settings_reply?;
                let Some(value) = self.setting(item) else { return Some(Reply::GetParameterError) };
                out.reply(sentence(&format!("{name},{item},0x{value:08x}")));
            }
            _ => return self.execute_stagps(command, now_us),
        }
        None
    }

    /// The current value of configuration item 200 or 227: the bits that enable a system and the
    /// echo, and a few others that a host must ignore.
    fn setting(&self, item: u16) -> Option<u32> {
        let bit = |system, bit: u32| u32::from(self.memory.is_on(system)) << bit;
        match item {
            1200 => Some(0x1900_9644 | bit(System::Gps, 16) | bit(System::Glonass, 17) | bit(System::Qzss, 18)),
            1227 => Some(0x0C | u32::from(self.echo) | bit(System::Galileo, 6) | bit(System::Beidou, 8)),
            _ => None,
        }
    }

    fn execute_stagps(&mut self, command: Command, now_us: u64) -> Option<Reply> {
        let (stagps, predicted_us) = (&mut self.stagps, now_us + PREDICT_US / self.engine.speedup);
        Some(match command {
            Command::ConfigureStagps(on) => {
                stagps.configured = on;
                Reply::ConfigureStagpsOk
            }
            Command::SaveParameters => {
                stagps.saved = stagps.configured;
                Reply::SaveParametersOk
            }
            Command::RunStagps(_) if !stagps.enabled => Reply::RunStagpsError,
            Command::RunStagps(true) => {
                stagps.running = true;
                stagps.predicted_us.get_or_insert(predicted_us);
                Reply::StagpsStarted
            }
            Command::RunStagps(false) => {
                stagps.running = false;
                stagps.predicted_us = stagps.predicted_us.filter(|&time_us| time_us <= now_us);
                Reply::StagpsSuspended
            }
            Command::ClearStagps(mask) => {
                stagps.predicted_us = stagps.running.then_some(predicted_us);
                Reply::ClearStagpsOk((self.manners == Manners::Quectel).then_some(mask))
            }
            Command::GetStagpsStatus => {
                Reply::StagpsStatus(stagps.predicted_us.is_some_and(|time_us| time_us > now_us).into())
            }
            _ => return None,
        })
    }

    fn set_time(&mut self, now_us: u64, time: UtcTime) {
        self.engine.set_time(now_us, time);
        self.stats.time_set_us = Some(now_us);
        self.cold = false;
    }

    /// `mask` is that of `$PSTMCOLD`.
    fn restart(&mut self, now_us: u64, boot_us: u64, mask: u8) {
        for (bit, kind) in [(1, Kind::Almanac), (2, Kind::Ephemeris)] {
            if mask & bit != 0 {
                self.memory.clear(kind);
            }
        }
        let forget = Forget { ephemerides: mask & 2 != 0, position: mask & 4 != 0, time: mask & 8 != 0 };
        self.engine.restart(now_us, boot_us, forget);
        (self.suspended, self.cold, self.view) = (false, false, Default::default());
        self.stats.restarts += 1;
    }
}

fn error_reply(address: &[u8]) -> Option<Reply> {
    Some(match address {
        b"PSTMINITGPS" => Reply::InitGpsError,
        b"PSTMINITTIME" => Reply::InitTimeError,
        b"PSTMSAVEPAR" => Reply::SaveParametersError,
        b"PSTMCFGAGPS" => Reply::ConfigureStagpsError,
        b"PSTMSTAGPSONOFF" => Reply::RunStagpsError,
        b"PSTMSTAGPSINVALIDATE" => Reply::ClearStagpsError,
        _ => return None,
    })
}
