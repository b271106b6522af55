package dev.mailrig.examples.signup;

import jakarta.mail.internet.MimeMessage;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.mail.javamail.JavaMailSender;
import org.springframework.mail.javamail.MimeMessageHelper;
import org.springframework.stereotype.Service;

/** Registers addresses, and confirms each once its owner has followed a link. */
@Service
public class SignUps {
    private final JavaMailSender sender;
    private final Map<URI, String> pending = new ConcurrentHashMap<>();
    private final Set<String> confirmed = ConcurrentHashMap.newKeySet();

    SignUps(JavaMailSender sender) {
        this.sender = sender;
    }

    /** Mails a confirmation link to the address. */
    public void register(String address) {
        URI link = URI.create("https://shop.example.com/confirm?token=" + UUID.randomUUID() + "&source=mail");
        pending.put(link, address);
        sender.send((MimeMessage message) -> {
            MimeMessageHelper mail = new MimeMessageHelper(message, "UTF-8");
            mail.setFrom("welcome@example.com");
            mail.setTo(address);
            mail.setSubject("Welcome");
            mail.setText(
                    "<p>Nearly there. <a href='" + link.toString().replace("&", "&amp;")
                            + "'>Confirm your address</a></p>",
                    true);
        });
    }

    /** What the web layer calls when a link is followed. */
    public void follow(URI link) {
        Optional.ofNullable(pending.remove(link)).ifPresent(confirmed::add);
    }

    /** Whether the address's link has been followed. */
    public boolean isConfirmed(String address) {
        return confirmed.contains(address);
    }
}
