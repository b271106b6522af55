package dev.mailrig.examples.signup;

import org.springframework.boot.autoconfigure.SpringBootApplication;

/** The application. */
@SpringBootApplication
public class SignUpApplication {}
