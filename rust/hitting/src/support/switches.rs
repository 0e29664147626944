//! What tests and benchmarks can switch off. No answer may depend on any of it.

/// A technique with a bit of its own in a [`crate::Control`].
pub trait Switch: Copy {
    fn bit(self) -> u64;
}

/// Any number of techniques, as their bits.
impl Switch for u64 {
    fn bit(self) -> u64 {
        self
    }
}

/// Declares an enum of named techniques, whose bits start at the given place.
#[macro_export]
macro_rules! switches {
    ($(#[$doc:meta])* $enum:ident from $first:literal: $($variant:ident $name:literal)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $enum { $($variant),* }

        impl $enum {
            pub const ALL: &[(Self, &str)] = &[$((Self::$variant, $name)),*];
        }

        impl $crate::Switch for $enum {
            #[inline]
            fn bit(self) -> u64 {
                1 << ($first + self as u32)
            }
        }
    };
}

switches! {
    /// The solver's own techniques. Bits from 32 on are left to sources of rows.
    ///
    /// Without `Patience`, everything meant for hard problems starts at once. Without `FullSize`,
    /// thresholds shrink, so that small problems take the paths of large ones.
    Technique from 0:
    AllRows "all_rows"
    Outline "outline"
    StrictFirst "strict_first"
    Direct "direct"
    Guess "guess"
    NearRows "near_rows"
    Subsumption "subsumption"
    Dominance "dominance"
    Exchange "exchange"
    Parts "parts"
    LocalSearch "local_search"
    Packing "packing"
    Counting "counting"
    Symmetry "symmetry"
    SubsetSearch "subset_search"
    IndependentSet "independent_set"
    MaxSat "maxsat"
    Minimisation "minimisation"
    Stratification "stratification"
    Hardening "hardening"
    Relaxation "relaxation"
    Fixing "fixing"
    Recombination "recombination"
    Patience "patience"
    FullSize "full_size"
}
