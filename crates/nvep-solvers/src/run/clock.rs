//! The clock that runs are timed by.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use cpu_time::{ProcessTime, ThreadTime};

/// With a coarser clock than this, most runs would be measured as taking no time.
const MAX_RESOLUTION: Duration = Duration::from_micros(20);

/// A way to time a run. Not part of the public API.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    /// The CPU time of the run's thread, which other work on the machine does not add to.
    Cpu,
    /// Elapsed time.
    Wall,
}

impl Clock {
    /// The CPU clock, unless it is too coarse: on Windows it ticks every 15.6 ms.
    pub fn for_runs() -> Self {
        static CHOSEN: LazyLock<Clock> = LazyLock::new(|| {
            let read = || ThreadTime::try_now().ok().map(|time| time.as_duration());
            if is_fine(read) { Clock::Cpu } else { Clock::Wall }
        });
        *CHOSEN
    }

    /// The clock's name in a store's manifest.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cpu => "cpu",
            Self::Wall => "wall",
        }
    }

    /// Starts to time the calling thread.
    pub fn start(self) -> Stopwatch {
        match self {
            Self::Cpu => Stopwatch::Thread(ThreadTime::now().as_duration()),
            Self::Wall => Stopwatch::Wall(Instant::now()),
        }
    }
}

/// A running [`Clock`].
#[derive(Clone, Copy, Debug)]
pub enum Stopwatch {
    /// The thread's CPU time at the start. Only that thread may read the stopwatch.
    Thread(Duration),
    /// The process's CPU time at the start.
    Process(Duration),
    /// The moment of the start.
    Wall(Instant),
}

impl Stopwatch {
    /// The time since the start.
    pub fn elapsed(&self) -> Duration {
        match self {
            Self::Thread(start) => ThreadTime::now().as_duration().saturating_sub(*start),
            Self::Process(start) => ProcessTime::now().as_duration().saturating_sub(*start),
            Self::Wall(start) => start.elapsed(),
        }
    }

    /// A new stopwatch on the same clock, which counts every thread and which any thread may read.
    pub(crate) fn restart_for_process(self) -> Self {
        match self {
            Self::Wall(_) => Clock::Wall.start(),
            _ => Self::Process(ProcessTime::now().as_duration()),
        }
    }
}

/// Whether any two consecutive readings differ by no more than [`MAX_RESOLUTION`].
fn is_fine(read: impl FnMut() -> Option<Duration>) -> bool {
    let readings: Vec<Duration> = std::iter::from_fn(read).take(500).collect();
    readings.array_windows().any(|[one, next]| next > one && *next - *one <= MAX_RESOLUTION)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A clock with ticks of so many nanoseconds, which takes a microsecond to read.
    fn ticking(tick: u64) -> impl FnMut() -> Option<Duration> {
        let mut now = 15_500_000;
        move || {
            now += 1000;
            Some(Duration::from_nanos(now / tick * tick))
        }
    }

    #[test]
    fn a_coarse_or_missing_clock_is_distinguished_from_a_fine_one() {
        assert_eq!([1, 1000, 15_625_000].map(|tick| is_fine(ticking(tick))), [true, true, false]);
        assert!(!is_fine(|| None));
    }
}
