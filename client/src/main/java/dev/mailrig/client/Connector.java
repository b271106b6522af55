package dev.mailrig.client;

import static java.util.Objects.requireNonNull;

import dev.mailrig.smtp.Stage;
import dev.mailrig.smtp.internal.ChannelSocket;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens the socket that the settings describe. */
final class Connector {
    private Connector() {}

    static Conversation connect(ConnectionSettings settings) {
        try {
            if (settings.socket != null) {
                return new Conversation(settings, settings.socket).connect(null);
            }
            if (settings.unixPath != null) {
                return new Conversation(settings, new ChannelSocket(SocketChannel.open(StandardProtocolFamily.UNIX)))
                        .connect(UnixDomainSocketAddress.of(settings.unixPath));
            }
            if (settings.socksProxy != null) {
                return new Conversation(settings, new Socket(new Proxy(Proxy.Type.SOCKS, settings.socksProxy)))
                        .connect(InetSocketAddress.createUnresolved(settings.host, settings.port));
            }
            return connectToAny(settings);
        } catch (IOException e) {
            String why = e instanceof UnknownHostException ? "the host name does not resolve" : e.toString();
            throw new SmtpException(
                    SmtpException.Kind.CONNECTION,
                    Stage.CONNECT,
                    "Cannot connect to " + settings.target() + ": " + why,
                    e);
        }
    }

    private static Conversation connectToAny(ConnectionSettings settings) throws IOException {
        SmtpException first = null;
        for (InetAddress address : inOrder(InetAddress.getAllByName(settings.host), settings.preferredFamily)) {
            try {
                Socket socket = settings.socketFactory != null
                        ? settings.socketFactory.createSocket()
                        : new Socket(Proxy.NO_PROXY);
                return new Conversation(settings, socket).connect(new InetSocketAddress(address, settings.port));
            } catch (SmtpException e) {
                if (e.kind() == SmtpException.Kind.INTERRUPTED) {
                    throw e;
                }
                if (first == null) {
                    first = e;
                } else {
                    first.addSuppressed(e);
                }
            }
        }
        throw requireNonNull(first);
    }

    static List<InetAddress> inOrder(InetAddress[] addresses, @Nullable StandardProtocolFamily preferred) {
        List<InetAddress> ordered = new ArrayList<>();
        int front = 0;
        for (InetAddress address : addresses) {
            boolean first = preferred
                    == (address instanceof Inet4Address ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6);
            ordered.add(first ? front++ : ordered.size(), address);
        }
        return ordered;
    }

    /** The address as RFC 5321 §4.1.3 writes it. The host's own name is no use: finding it can hang, and it may be invalid. */
    static String literal(InetAddress address) {
        String text = address.getHostAddress();
        int scope = text.indexOf('%');
        return address instanceof Inet4Address
                ? '[' + text + ']'
                : "[IPv6:" + (scope < 0 ? text : text.substring(0, scope)) + ']';
    }
}
