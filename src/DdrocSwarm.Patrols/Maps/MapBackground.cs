namespace DdrocSwarm.Patrols;

/// <summary>A picture to draw a map over. Nothing is computed from it.</summary>
/// <param name="Png">The picture as a PNG file.</param>
/// <param name="Width">Its width in pixels.</param>
/// <param name="Height">Its height in pixels.</param>
/// <param name="Frame">Where its pixels lie among the sites' positions.</param>
internal sealed record MapBackground(ReadOnlyMemory<byte> Png, int Width, int Height, GridFrame Frame)
{
    /// <summary>The top left, top right, bottom left and bottom right corners.</summary>
    public Position[] Corners =>
        [Frame.ToMap(0, Height), Frame.ToMap(Width, Height), Frame.ToMap(0, 0), Frame.ToMap(Width, 0)];
}
