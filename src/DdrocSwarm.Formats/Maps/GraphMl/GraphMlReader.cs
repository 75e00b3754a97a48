namespace DdrocSwarm.Formats;

/// <summary>Makes a map of GraphML from OSMnx, NetworkX, igraph, Gephi, Cytoscape or yEd.</summary>
internal static class GraphMlReader
{
    public static MapBuilder Read(MapInput input)
    {
        GraphMlDocument graph = XmlFile.Read(input.File, xml => new GraphMlScanner(xml).Scan());
        SizeHeading? size = FindSize(graph, input);
        MapBuilder builder = new() { Measure = size?.Measure ?? Measure.Steps };
        Dictionary<string, int> sites = GraphMlSites.Add(graph, builder, input);
        GraphMlDirections directions = new(graph);
        foreach (GraphMlEdge edge in graph.Edges)
            Errors.At(() => input.File.Line(edge.Line), () => AddLink(edge));

        directions.Note(input.Notes);
        IEnumerable<string> unused = graph.EdgeKeys.Where(key => key != size?.Written && key != directions.Key);
        UnusedData.Note("Edge keys", unused, input, UnusedData.EffectOn(builder.Measure));
        NoteNumericCaptions(graph, input.Notes);
        return builder;

        void AddLink(GraphMlEdge edge)
        {
            double amount = size?.Read(edge[size.Written]!, text => Number(text, size.Written)) ?? 1;
            builder.Link(Site(edge.Source), Site(edge.Target), amount, directions.Of(edge));
        }

        int Site(string id) => sites.TryGetValue(id, out int site) ? site : throw new InputException(
            $"An edge ends at {Spelling.Quote(id)}, which is not among the nodes.",
            "Add that node, or remove the edge.");
    }

    // The best key that every edge has. Of 'length' and 'Length' the lower-case one wins, as programs write that.
    private static SizeHeading? FindSize(GraphMlDocument graph, MapInput input)
    {
        SizeHeading[] given =
        [
            .. graph.EdgeKeys.Select(SizeHeading.Of).OfType<SizeHeading>()
                .Where(size => size.Scale is not null)
                .OrderBy(size => size.Rank).ThenBy(size => size.Written.Count(char.IsUpper)),
        ];
        SizeHeading? complete = given.FirstOrDefault(size => graph.Edges.All(edge => edge[size.Written] is not null));
        if (given.Length == 0 || complete == given[0])
            return complete;
        GraphMlEdge bare = graph.Edges.First(edge => edge[given[0].Written] is null);
        string lack = $"The edge from {Spelling.Quote(bare.Source)} to {Spelling.Quote(bare.Target)} "
            + $"has no {given[0].Written}, though others do";
        if (complete is null)
            throw input.File.Error(bare.Line, $"{lack}.", "Give it to every edge, or give its key a default.");
        input.Notes.Add($"{lack}, so the {complete.Written} of every edge was used.");
        return complete;
    }

    private static double Number(string text, string key)
    {
        Numeral numeral = Numeral.Of(text);
        return Numeral.Invariant(text) ?? (numeral.IsAmbiguous ? null : numeral.WithComma) ?? throw new InputException(
            $"The {key} {Spelling.Quote(text)} is not a finite number.",
            "Write one number, with a decimal point and no grouping.");
    }

    // A number drawn on an edge may be a length, a time or only a name.
    private static void NoteNumericCaptions(GraphMlDocument graph, ICollection<string> notes)
    {
        string[] captions = [.. graph.Edges.Select(edge => edge.Caption).OfType<string>()];
        if (captions.Any(caption => caption.Any(char.IsDigit)))
        {
            notes.Add($"The labels drawn on edges were not used: {Text.Some(captions.Distinct())}. To give times or "
                + "lengths, add an edge property called time or length (in yEd: Edit, Manage Custom Properties).");
        }
    }
}
