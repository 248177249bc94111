package dev.flypaper.numeric;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.netlib.util.doubleW;

/** Chooses between netlib's Java code and an installed OpenBLAS. */
public final class Netlib {
    /** Smaller problems stay in Java: it is as quick there, and gives the same bits on every machine. */
    private static final int NATIVE_FROM = 48;

    // Held, because a logger that is collected forgets its level. A missing native library is no cause for a warning.
    private static final Logger LOGGER = Logger.getLogger("dev.ludovic.netlib");
    private static final LAPACK JAVA;

    static {
        LOGGER.setLevel(Level.SEVERE);
        JAVA = JavaLAPACK.getInstance();
        // These cache the machine's constants in static fields on first use, which is not safe among threads.
        JAVA.dlamch("E");
        JAVA.dlartg(1, 1, new doubleW(0), new doubleW(0), new doubleW(0));
    }

    private Netlib() {}

    /** The routines for a problem with this many columns. */
    public static LAPACK lapack(int columns) {
        return columns < NATIVE_FROM ? JAVA : LAPACK.getInstance();
    }

    /** For products of large matrices. */
    public static BLAS blas() {
        return JavaBLAS.getInstance();
    }

    /** For the record of a run. */
    public static String describe() {
        return LAPACK.getInstance() instanceof NativeLAPACK
                ? "native from " + NATIVE_FROM + " columns, else java"
                : "java";
    }
}
