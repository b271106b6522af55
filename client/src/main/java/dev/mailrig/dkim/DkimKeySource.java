package dev.mailrig.dkim;

import java.util.List;
import java.util.Optional;

/** Finds key records for a {@link DkimVerifier}, which asks no DNS itself. */
@FunctionalInterface
public interface DkimKeySource {
    /** The TXT record at a name such as {@code s1._domainkey.example.com}. What it throws reaches the verifier's caller. */
    Optional<String> record(String dnsName);

    /** A source that knows these keys and no others. */
    static DkimKeySource of(DkimKey... keys) {
        List<DkimKey> known = List.of(keys);
        return name -> known.stream()
                .filter(key -> key.dnsName().equalsIgnoreCase(name))
                .findFirst()
                .map(DkimKey::dnsRecord);
    }
}
