package dev.flypaper.io.input;

import java.time.Duration;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;

/** Writes a time of day in the same way for every format. */
public final class ClockTimes {
    private ClockTimes() {}

    /** ISO text such as 08:30:00. Hours go on past 23, so that no two times look alike. */
    public static String text(Duration sinceMidnight) {
        String time = DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plus(sinceMidnight));
        return sinceMidnight.toHours() < 24 ? time : sinceMidnight.toHours() + time.substring(2);
    }
}
