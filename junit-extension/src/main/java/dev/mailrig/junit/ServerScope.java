package dev.mailrig.junit;

/** How long a server lives. Whatever it is, each test starts with an empty inbox and no rules, and tests that share a server take turns. */
public enum ServerScope {
    /** One test; or the class, if the server is asked for by a static field, {@code @BeforeAll} or a PER_CLASS instance. */
    TEST,
    /** The test class, with its nested classes. */
    CLASS,
    /** The whole run. All classes with an equal {@link FakeSmtp}, or the same registered extension, share it. */
    RUN
}
