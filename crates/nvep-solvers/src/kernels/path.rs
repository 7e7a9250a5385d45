//! The choice of instruction set.

use fearless_simd::{Level, Simd};

/// An instruction set that this CPU has. All give bit-identical results.
#[derive(Clone, Copy, Debug)]
pub struct VectorPath {
    name: &'static str,
    pub(super) level: Level,
}

impl VectorPath {
    /// The fastest one.
    pub fn best() -> Self {
        static BEST: std::sync::LazyLock<VectorPath> =
            std::sync::LazyLock::new(|| VectorPath::available()[0]);
        *BEST
    }

    /// All that this CPU has, from the fastest to the portable one.
    pub fn available() -> Vec<Self> {
        let detected = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let native = [
            ("avx512", detected.as_avx512().map(Simd::level)),
            ("avx2", detected.as_avx2().map(Simd::level)),
            ("sse4.2", detected.as_sse4_2().map(Simd::level)),
            ("sse2", detected.as_sse2().map(Simd::level)),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let native = [("native", (!detected.is_fallback()).then_some(detected))];
        let portable = ("portable", Some(fearless_simd::Fallback::new().level()));
        native
            .into_iter()
            .chain([portable])
            .filter_map(|(name, level)| Some(Self { name, level: level? }))
            .collect()
    }

    /// Compiles a plain loop for this instruction set. `work` must be `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        fearless_simd::dispatch!(self.level, _simd => work())
    }

    /// Such as `avx2` or `portable`.
    pub fn name(self) -> &'static str {
        self.name
    }
}
