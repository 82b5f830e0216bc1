// The server's time, as well as this browser can tell it between two replies.
// One of the browser's clocks stops in sleep and the other can be set back, so the later one wins.
export class ServerClock {
  constructor(serverTime) {
    this.set(serverTime);
  }

  set(serverTime) {
    this.wallOffset = serverTime - Date.now();
    this.steadyOffset = serverTime - performance.now();
  }

  get now() {
    return Math.round(Math.max(Date.now() + this.wallOffset, performance.now() + this.steadyOffset));
  }
}

export function durationText(milliseconds) {
  const seconds = Math.max(0, Math.ceil(milliseconds / 1000));
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const two = (number) => String(number).padStart(2, "0");
  return `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(seconds % 60)}`;
}
