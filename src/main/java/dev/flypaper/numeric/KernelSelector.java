package dev.flypaper.numeric;

import java.util.function.Supplier;

/** Chooses between a Vector API kernel and its scalar twin. */
public final class KernelSelector {
    /** The JVM needs --add-modules=jdk.incubator.vector, and -Dflypaper.kernel=scalar turns vectors off. */
    private static final boolean VECTOR =
            ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
                    && !"scalar".equals(System.getProperty("flypaper.kernel"))
                    && VectorArrayMath.isUseful();

    private KernelSelector() {}

    /** Only the chosen supplier runs, so a lambda's vector class is never loaded on a JVM that lacks the module. */
    public static <K> K choose(Supplier<K> vector, Supplier<K> scalar) {
        return VECTOR ? vector.get() : scalar.get();
    }

    /** For the record of a run. */
    public static String describe() {
        return VECTOR ? "vector, " + VectorArrayMath.width() + " lanes" : "scalar";
    }
}
