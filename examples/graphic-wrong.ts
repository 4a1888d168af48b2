import { definePlugin, type Certificate } from "prophet-check";

// A first try for forests: an edge claims its larger end, and blocks the edges that touch it.
export default definePlugin({
  family: "graphic",
  certifier({ ends }) {
    const claimed = ({ element }: Certificate) => Math.max(...ends[element]);
    return { k: 2, blocks: (a, b) => ends[b.element].includes(claimed(a)) };
  },
});
