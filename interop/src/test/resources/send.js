// Sends a mail with Nodemailer. Arguments: port, CA file.
const [port, ca] = process.argv.slice(2);
require("nodemailer")
  .createTransport({
    host: "127.0.0.1",
    port,
    name: "client.test",
    requireTLS: true,
    tls: { ca: require("fs").readFileSync(ca) },
    auth: { user: "app", pass: "secret" },
  })
  .sendMail({ from: "shop@example.com", to: "gone@example.com, ann@example.com", subject: "Hello", text: ".dot" })
  .then((result) => console.log(result.rejectedErrors.map((error) => error.response)));
