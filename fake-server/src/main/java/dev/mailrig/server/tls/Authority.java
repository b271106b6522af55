package dev.mailrig.server.tls;

import dev.mailrig.mime.internal.Domains;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERGeneralizedTime;
import org.bouncycastle.asn1.DERUTCTime;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x509.Time;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.operator.ContentSigner;

/** Issues certificates. BouncyCastle lays them out, and the JDK does the cryptography. */
final class Authority {
    static final Authority TRUSTED = new Authority("mailrig test CA");

    /** ecdsa-with-SHA256 (RFC 5758 §3.2). */
    private static final String SIGNATURE_OID = "1.2.840.10045.4.3.2";

    private final KeyPair keys = newKeys();
    private final X500Name name;
    private final X509Certificate certificate;

    Authority(String commonName) {
        name = named(commonName);
        try {
            certificate = sign(begin(name, keys, -60, 730)
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
                    .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign)));
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException("Cannot make a certificate authority", e);
        }
    }

    /** A server's certificate, or a client's if there are no host names. Days are counted from now. */
    TestCertificate issue(String commonName, List<String> hosts, int fromDay, int toDay) {
        try {
            KeyPair leaf = newKeys();
            X509v3CertificateBuilder builder = begin(named(commonName), leaf, fromDay, toDay)
                    .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
                    .addExtension(
                            Extension.extendedKeyUsage,
                            false,
                            new ExtendedKeyUsage(
                                    hosts.isEmpty() ? KeyPurposeId.id_kp_clientAuth : KeyPurposeId.id_kp_serverAuth));
            if (!hosts.isEmpty()) {
                builder.addExtension(
                        Extension.subjectAlternativeName,
                        false,
                        new GeneralNames(hosts.stream()
                                .flatMap(Authority::alternativeNames)
                                .toArray(GeneralName[]::new)));
            }
            return new TestCertificate(leaf.getPrivate(), List.of(sign(builder)), TRUSTED.certificate);
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException("Cannot make a certificate for " + commonName, e);
        }
    }

    /** On JDK 17, javax.mail and Jakarta Mail 2.0 look for an IPv4 address only among the DNS names. */
    private static Stream<GeneralName> alternativeNames(String host) {
        return IntStream.of(GeneralName.dNSName, GeneralName.iPAddress)
                .filter(type -> Domains.isIpv4(host) || host.contains(":") == (type == GeneralName.iPAddress))
                .mapToObj(type -> new GeneralName(type, host));
    }

    private static X500Name named(String commonName) {
        return new X500NameBuilder()
                .addRDN(BCStyle.CN, new DERUTF8String(commonName))
                .build();
    }

    private static KeyPair newKeys() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(new ECGenParameterSpec("secp256r1"));
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JVM cannot make P-256 keys", e);
        }
    }

    // Strict verifiers, such as Python's, insist on the key identifiers.
    private X509v3CertificateBuilder begin(X500Name subject, KeyPair subjectKeys, int fromDay, int toDay)
            throws IOException, GeneralSecurityException {
        return new X509v3CertificateBuilder(
                        name,
                        new BigInteger(1, identifier(subjectKeys)),
                        day(fromDay),
                        day(toDay),
                        subject,
                        SubjectPublicKeyInfo.getInstance(subjectKeys.getPublic().getEncoded()))
                .addExtension(Extension.subjectKeyIdentifier, false, new SubjectKeyIdentifier(identifier(subjectKeys)))
                .addExtension(Extension.authorityKeyIdentifier, false, new AuthorityKeyIdentifier(identifier(keys)));
    }

    private static byte[] identifier(KeyPair pair) throws GeneralSecurityException {
        return Arrays.copyOf(
                MessageDigest.getInstance("SHA-256").digest(pair.getPublic().getEncoded()), 16);
    }

    /** Formatted here, since the library's own formatting follows the default locale's calendar and digits. */
    private static Time day(int fromNow) {
        OffsetDateTime time = OffsetDateTime.now(ZoneOffset.UTC).plusDays(fromNow);
        String text =
                DateTimeFormatter.ofPattern("uuuuMMddHHmmss'Z'", Locale.ROOT).format(time);
        // RFC 5280 §4.1.2.5.
        return new Time(time.getYear() < 2050 ? new DERUTCTime(text.substring(2)) : new DERGeneralizedTime(text));
    }

    private X509Certificate sign(X509v3CertificateBuilder builder) throws IOException, GeneralSecurityException {
        byte[] der = builder.build(new Signer(keys.getPrivate())).getEncoded();
        return (X509Certificate)
                CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der));
    }

    /** Stands in for JcaContentSignerBuilder, which loads the tables of every algorithm there is. */
    private static final class Signer implements ContentSigner {
        private final ByteArrayOutputStream signed = new ByteArrayOutputStream();
        private final PrivateKey key;

        Signer(PrivateKey key) {
            this.key = key;
        }

        @Override
        public AlgorithmIdentifier getAlgorithmIdentifier() {
            return new AlgorithmIdentifier(new ASN1ObjectIdentifier(SIGNATURE_OID));
        }

        @Override
        public OutputStream getOutputStream() {
            return signed;
        }

        @Override
        public byte[] getSignature() {
            try {
                Signature signature = Signature.getInstance("SHA256withECDSA");
                signature.initSign(key);
                signature.update(signed.toByteArray());
                return signature.sign();
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("This JVM cannot sign with ECDSA", e);
            }
        }
    }
}
