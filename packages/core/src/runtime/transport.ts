/** What `sync`, `serveContract` and `connectContract` give a transport. */
export interface TransportClient {
  /** The name that was given to `sync`, or the contract's. */
  name: string;
  /** Call with all that arrives from a trusted peer. What is not for this client is passed over. */
  receive(message: unknown): void;
  /** Call when messages may have been lost and can flow again. Both sides then catch up. */
  reconnected(): void;
}

export interface TransportConnection {
  /** Passes a message, which is JSON data, to all the other peers on the transport. */
  send(message: object): void;
  close(): void;
}

/** Carries messages between peers. They may arrive late, twice, or out of order. */
export interface Transport {
  /** Called once by each user of the transport. Returns nothing where there can be no peers, as on a server. */
  connect(client: TransportClient): TransportConnection | undefined;
}
