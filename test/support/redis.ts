import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;

/** A loopback port that was open a moment ago, and now is not. */
export async function closedPort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((closed) => server.close(closed));
  return port;
}

interface Settings {
  password?: string;
  tls?: { certificate: string; key: string };
}

function launch(port: number, folder: string, { password, tls }: Settings) {
  const listening = tls
    ? [
        "--port",
        0,
        "--tls-port",
        port,
        "--tls-auth-clients",
        "no",
        "--tls-cert-file",
        tls.certificate,
        "--tls-key-file",
        tls.key,
      ]
    : ["--port", port];
  const flags = ["--bind", "127.0.0.1", "--save", "", "--dir", folder, "--requirepass", password ?? ""];
  const server = spawn("redis-server", [...listening, ...flags].map(String));
  return new Promise<ChildProcess>((resolve, reject) => {
    let log = "";
    server.stdout.on("data", (data) => /Ready to accept/.test((log += data)) && resolve(server));
    server.on("close", () => reject(new Error(`redis-server did not start:\n${log}`)));
  });
}

/** A Redis of the current test's own, on loopback, which keeps nothing over a restart. */
export async function startRedis(settings: Settings = {}, triesLeft = 5) {
  const folder = mkdtempSync(join(tmpdir(), "lotsmith-redis-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  let [port, server] = [0, undefined as ChildProcess | undefined];
  // Another test may take the port first.
  while (!server) {
    port = await closedPort();
    server = await launch(port, folder, settings).catch((error) =>
      --triesLeft > 0 ? undefined : Promise.reject(error),
    );
  }
  const kill = async () => {
    if (server!.kill("SIGKILL")) await once(server!, "close");
  };
  onTestFinished(kill);
  const login = settings.password ? `:${settings.password}@` : "";
  return {
    port,
    url: `${settings.tls ? "rediss" : "redis"}://${login}127.0.0.1:${port}`,
    kill,
    freeze: () => void server!.kill("SIGSTOP"),
    startAgain: async () => void (server = await launch(port, folder, settings)),
    client() {
      const client = new Redis({ host: "127.0.0.1", port, password: settings.password }).on(
        "error",
        () => {},
      );
      onTestFinished(() => client.disconnect());
      return client;
    },
  };
}
