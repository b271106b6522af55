package dev.mailrig.mime;

/** How urgent a message asks to be shown. It is written as both X-Priority and Importance. */
public enum Priority {
    /** X-Priority 1. */
    HIGH("1", "high"),
    /** X-Priority 3. */
    NORMAL("3", "normal"),
    /** X-Priority 5. */
    LOW("5", "low");

    final String number;
    final String importance;

    Priority(String number, String importance) {
        this.number = number;
        this.importance = importance;
    }
}
