// A virtual VDA 5050 2.0 vehicle from vda-5050-lib, on a broker at 127.0.0.1.
// It drives at 1 m/s and ends itself after five minutes.
// Usage: node vehicle.js PORT SERIAL NODE X Y TIMELAPSE. Its manufacturer is "test" and its map is "map".
const { AgvController, VirtualAgvAdapter } = require("vda-5050-lib");

const [port, serialNumber, lastNodeId, x, y, timeLapse] = process.argv.slice(2);
const vehicle = new AgvController(
  { manufacturer: "test", serialNumber },
  { interfaceName: "uagv", vdaVersion: "2.0.0", transport: { brokerUrl: `mqtt://127.0.0.1:${port}` } },
  { agvAdapterType: VirtualAgvAdapter, publishVisualizationInterval: 0 },
  {
    initialPosition: { mapId: "map", x: +x, y: +y, theta: 0, lastNodeId },
    vehicleSpeed: 1,
    timeLapse: +timeLapse,
    tickRate: 1000,
  });

vehicle.start();
process.on("SIGTERM", () => vehicle.stop().then(() => process.exit(0)));
setTimeout(() => process.exit(0), 300_000);
