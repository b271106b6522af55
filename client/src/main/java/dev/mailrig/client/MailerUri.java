package dev.mailrig.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mailrig.mime.internal.Ascii;
import dev.mailrig.smtp.TlsMode;
import java.net.URI;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a mailer's settings from one URI. No message quotes the URI, which may hold a password. */
final class MailerUri {
    /** URI itself finds no host in a name with an underscore, which containers often have. */
    private static final Pattern AUTHORITY = Pattern.compile("(?:([^@]*)@)?([\\w.-]+|\\[[^\\]]+])(?::(\\d{1,5}))?");

    private MailerUri() {}

    static Mailer.Builder read(URI uri) {
        String scheme = Ascii.lower(String.valueOf(uri.getScheme()));
        int port = switch (scheme) {
            case "smtp" -> 25;
            case "smtps" -> 465;
            case "lmtp" -> 24;
            default -> throw new IllegalArgumentException("A mailer's URI starts with smtp://, smtps:// or lmtp://");
        };
        Matcher authority = AUTHORITY.matcher(String.valueOf(uri.getRawAuthority()));
        if (uri.getRawAuthority() == null
                || !authority.matches()
                || uri.getRawPath().length() > 1
                || uri.getRawFragment() != null) {
            throw new IllegalArgumentException(
                    "A mailer's URI has the form smtp://user:password@host:port, with any of @ : / ? # in the login percent-encoded");
        }
        Mailer.Builder builder = Mailer.builder(
                authority.group(2), authority.group(3) == null ? port : Integer.parseInt(authority.group(3)));
        if (scheme.equals("smtps")) {
            builder.tls(TlsMode.IMPLICIT);
        } else if (scheme.equals("lmtp")) {
            builder.lmtp();
        }
        String login = authority.group(1);
        if (login != null) {
            int colon = login.indexOf(':');
            if (colon < 0) {
                throw new IllegalArgumentException("The URI has a user but no password");
            }
            builder.login(decode(login.substring(0, colon)), decode(login.substring(colon + 1)));
        }
        if (uri.getRawQuery() != null) {
            builder.tls(
                    Arrays.stream(TlsMode.values())
                            .filter(mode ->
                                    !scheme.equals("smtps") && uri.getRawQuery().equalsIgnoreCase("tls=" + mode))
                            .findFirst()
                            .orElseThrow(
                                    () -> new IllegalArgumentException(
                                            "The only query is tls=none, opportunistic, required or implicit, and smtps:// takes none")));
        }
        return builder;
    }

    private static String decode(String text) {
        return new String(Ascii.unescapeHex(text, '%'), UTF_8);
    }
}
