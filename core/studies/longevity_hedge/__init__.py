"""A scheme that guarantees an annuity hedges it with a longevity bond (Wang 2022, chapter 2)."""
