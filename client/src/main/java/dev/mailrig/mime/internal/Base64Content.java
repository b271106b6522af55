package dev.mailrig.mime.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Base64;

/** The base64 form of other content, in lines of 76 that each end in CRLF, encoded as it is written. */
public final class Base64Content extends Content {
    private static final int BYTES_PER_LINE = 57;
    private static final int LINE = 76;
    private static final int LINES_PER_CHUNK = 128;

    private final Content source;

    public Base64Content(Content source) {
        this.source = source;
    }

    @Override
    public long size() {
        return encodedSize(source.size());
    }

    private static long encodedSize(long bytes) {
        return (bytes + 2) / 3 * 4 + (bytes + BYTES_PER_LINE - 1) / BYTES_PER_LINE * 2;
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        Encoder encoder =
                new Encoder(out, (int) Math.max(1, Math.min(source.size(), BYTES_PER_LINE * LINES_PER_CHUNK)));
        source.writeTo(encoder);
        encoder.drain();
    }

    private static final class Encoder extends OutputStream {
        private final OutputStream out;
        private final byte[] chunk;
        private final byte[] unbroken;
        private final byte[] lines;
        private int filled;

        Encoder(OutputStream out, int chunkSize) {
            this.out = out;
            this.chunk = new byte[chunkSize];
            this.unbroken = new byte[(chunkSize + 2) / 3 * 4];
            this.lines = new byte[(int) encodedSize(chunkSize)];
        }

        @Override
        public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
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

        // One long run and a copy for each line is quicker than the JDK's MIME encoder.
        void drain() throws IOException {
            int encoded =
                    Base64.getEncoder().encode(filled == chunk.length ? chunk : Arrays.copyOf(chunk, filled), unbroken);
            int length = 0;
            for (int i = 0; i < encoded; i += LINE) {
                int count = Math.min(LINE, encoded - i);
                System.arraycopy(unbroken, i, lines, length, count);
                length += count;
                lines[length++] = '\r';
                lines[length++] = '\n';
            }
            out.write(lines, 0, length);
            filled = 0;
        }
    }
}
