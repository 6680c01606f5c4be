"""How much risk a with-profits fund should take (Kryger 2010, chapter 2)."""
