package dev.flypaper.model.shares;

/** What a category's own level is taken to be. */
enum Effects {
    NONE,
    FIXED,
    RANDOM
}
