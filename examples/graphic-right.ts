import { definePlugin, type Certificate } from "prophet-check";

// An edge claims the end at which it is plucked, when its forest is taken apart leaf by leaf.
export default definePlugin({
  family: "graphic",
  certifier({ ends }) {
    const claimed = ({ set, element }: Certificate): number => {
      const vertices = set.flatMap((edge) => ends[edge]);
      const leaf = Math.max(
        ...vertices.filter((v) => vertices.indexOf(v) === vertices.lastIndexOf(v)),
      );
      if (ends[element].includes(leaf)) return leaf;
      return claimed({ set: set.filter((edge) => !ends[edge].includes(leaf)), element });
    };
    return { k: 2, blocks: (a, b) => ends[b.element].includes(claimed(a)) };
  },
});
