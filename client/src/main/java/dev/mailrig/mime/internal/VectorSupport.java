package dev.mailrig.mime.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Guesses what the JVM does with vector instructions. A wrong guess costs only time; asking it would take longer. */
final class VectorSupport {
    /** HotSpot vectorises the base64 encoder on every common processor, except that Java 17 on x86 needs AVX-512. */
    static final boolean ENCODES_BASE64 =
            Runtime.version().feature() > 17 || "aarch64".equals(System.getProperty("os.arch")) || hasAvx512();

    private VectorSupport() {}

    private static boolean hasAvx512() {
        try (InputStream processors = new FileInputStream("/proc/cpuinfo")) {
            return new String(processors.readNBytes(4096), US_ASCII).contains(" avx512bw");
        } catch (IOException | SecurityException unknown) {
            return false;
        }
    }
}
