package dev.mailrig.mime.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Base64;

/** The base64 form of other content, in lines of 76 that each end in CRLF, encoded as it is written. */
public final class Base64Content extends Content {
    private static final int CHUNK = 64 * Base64Lines.BYTES;

    private final Content source;
    private final boolean byTable;

    public static Content of(Content source) {
        return new Base64Content(source, source.size() > CHUNK && !VectorSupport.ENCODES_BASE64);
    }

    /** @param byTable whether {@link Base64Lines} encodes the whole chunks. The bytes are the same either way */
    Base64Content(Content source, boolean byTable) {
        this.source = source;
        this.byTable = byTable;
    }

    @Override
    public long size() {
        return encodedSize(source.size());
    }

    private static long encodedSize(long bytes) {
        return (bytes + 2) / 3 * 4 + (bytes + Base64Lines.BYTES - 1) / Base64Lines.BYTES * 2;
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        Encoder encoder = new Encoder(out, (int) Math.max(1, Math.min(source.size(), CHUNK)));
        source.writeTo(encoder);
        encoder.drain();
    }

    private final class Encoder extends BulkOutputStream {
        private final OutputStream out;
        private final byte[] chunk;
        private final byte[] joined;
        private final byte[] lines;
        private int filled;

        Encoder(OutputStream out, int chunkSize) {
            this.out = out;
            this.chunk = new byte[chunkSize];
            this.lines = new byte[(int) encodedSize(chunkSize)];
            this.joined = new byte[lines.length];
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; ) {
                int count = Math.min(length - done, chunk.length - filled);
                System.arraycopy(bytes, offset + done, chunk, filled, count);
                filled += count;
                done += count;
                if (filled == chunk.length) {
                    drain();
                }
            }
        }

        void drain() throws IOException {
            if (byTable && filled == CHUNK) {
                for (int i = 0; i < CHUNK / Base64Lines.BYTES; i++) {
                    Base64Lines.encode(chunk, i * Base64Lines.BYTES, lines, i * Base64Lines.STRIDE);
                }
            } else {
                fold(Base64.getEncoder().encode(filled == chunk.length ? chunk : Arrays.copyOf(chunk, filled), joined));
            }
            out.write(lines, 0, (int) encodedSize(filled));
            filled = 0;
        }

        /** The JDK's MIME encoder would do this too, but a line at a time is too little for its vectors. */
        private void fold(int length) {
            int whole = length / Base64Lines.CHARACTERS;
            for (int i = 0; i < whole; i++) {
                copyLine(i, Base64Lines.CHARACTERS);
            }
            if (length % Base64Lines.CHARACTERS != 0) {
                copyLine(whole, length % Base64Lines.CHARACTERS);
            }
        }

        private void copyLine(int line, int width) {
            int to = line * Base64Lines.STRIDE;
            System.arraycopy(joined, line * Base64Lines.CHARACTERS, lines, to, width);
            lines[to + width] = '\r';
            lines[to + width + 1] = '\n';
        }
    }
}
