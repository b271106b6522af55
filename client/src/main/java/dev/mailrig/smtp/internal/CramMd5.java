package dev.mailrig.smtp.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The digest of RFC 2195. */
public final class CramMd5 {
    private CramMd5() {}

    public static String digest(String password, byte[] challenge) {
        try {
            Mac mac = Mac.getInstance("HmacMD5");
            // HMAC pads its key with zeros, and the JDK refuses an empty one.
            mac.init(new SecretKeySpec(password.isEmpty() ? new byte[1] : password.getBytes(UTF_8), "HmacMD5"));
            return HexFormat.of().formatHex(mac.doFinal(challenge));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JVM has no HMAC-MD5", e);
        }
    }
}
