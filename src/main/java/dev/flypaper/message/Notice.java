package dev.flypaper.message;

import java.io.Serializable;

/** Something that the reader is told. Programs go by its code; its text is for people, and may be reworded. */
public record Notice(NoticeCode code, String text) implements Serializable {}
