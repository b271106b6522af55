package dev.mailrig.mime.internal;

/** Guesses a media type from a file name, with the same answer on every machine. */
public final class MediaTypes {
    public static final String BINARY = "application/octet-stream";
    private static final String OFFICE = "application/vnd.openxmlformats-officedocument.";
    private static final String OPEN_DOCUMENT = "application/vnd.oasis.opendocument.";

    private MediaTypes() {}

    public static String guess(String fileName) {
        int dot = fileName.lastIndexOf('.');
        String extension = dot < 0 ? "" : Ascii.lower(fileName.substring(dot + 1));
        return switch (extension) {
            case "txt", "text", "log" -> "text/plain";
            case "html", "htm" -> "text/html";
            case "csv", "css" -> "text/" + extension;
            case "tsv" -> "text/tab-separated-values";
            case "md" -> "text/markdown";
            case "js" -> "text/javascript";
            case "ics" -> "text/calendar";
            case "vcf" -> "text/vcard";
            case "eml" -> "message/rfc822";
            case "png", "gif", "jpeg", "webp", "bmp", "tiff", "avif", "heic" -> "image/" + extension;
            case "jpg" -> "image/jpeg";
            case "tif" -> "image/tiff";
            case "svg" -> "image/svg+xml";
            case "ico" -> "image/vnd.microsoft.icon";
            case "mp3" -> "audio/mpeg";
            case "m4a" -> "audio/mp4";
            case "wav", "ogg", "flac" -> "audio/" + extension;
            case "mp4", "webm", "mpeg" -> "video/" + extension;
            case "mov" -> "video/quicktime";
            case "pdf", "zip", "json", "xml", "rtf", "yaml" -> "application/" + extension;
            case "gz", "tgz" -> "application/gzip";
            case "tar" -> "application/x-tar";
            case "7z" -> "application/x-7z-compressed";
            case "epub" -> "application/epub+zip";
            case "pkpass" -> "application/vnd.apple.pkpass";
            case "doc" -> "application/msword";
            case "xls" -> "application/vnd.ms-excel";
            case "ppt" -> "application/vnd.ms-powerpoint";
            case "docx" -> OFFICE + "wordprocessingml.document";
            case "xlsx" -> OFFICE + "spreadsheetml.sheet";
            case "pptx" -> OFFICE + "presentationml.presentation";
            case "odt" -> OPEN_DOCUMENT + "text";
            case "ods" -> OPEN_DOCUMENT + "spreadsheet";
            case "odp" -> OPEN_DOCUMENT + "presentation";
            default -> BINARY;
        };
    }

    public static boolean isWellFormed(String mediaType) {
        int slash = mediaType.indexOf('/');
        return slash > 0
                && mediaType.length() <= 255
                && Ascii.isToken(mediaType.substring(0, slash))
                && Ascii.isToken(mediaType.substring(slash + 1));
    }
}
