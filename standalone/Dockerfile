# From the project's root, after `mvn -q package -DskipTests -pl standalone -am`:
#   docker build -t mailrig standalone
#   docker run --rm -p 127.0.0.1:1025:1025 -p 127.0.0.1:8025:8025 mailrig
FROM eclipse-temurin:17-jre
RUN useradd --system --uid 10001 mailrig && install -d -o mailrig /mail
COPY target/mailrig.jar /mailrig.jar
USER 10001
# A published port does not reach the container's loopback.
ENV MP_SMTP_BIND_ADDR=0.0.0.0:1025 MP_UI_BIND_ADDR=0.0.0.0:8025
EXPOSE 1025 8025
# The image may lack the fix for CVE-2026-114938, a fault in the vector code that decodes base64.
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=70", "-XX:-UseBASE64Intrinsics", "-jar", "/mailrig.jar"]
