using System.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Dial's priority queue, which takes constant time for each cell. A priority must lie between the last one taken
/// out and that plus <paramref name="maxStep"/>.
/// </summary>
internal sealed class BucketQueue(int maxStep)
{
    // A power of two, so that a mask finds a priority's bucket.
    private readonly Queue<int>?[] _buckets = new Queue<int>?[BitOperations.RoundUpToPowerOf2((uint)maxStep + 1)];
    private int _lowest;
    private int _count;

    public void Clear()
    {
        foreach (Queue<int>? bucket in _buckets)
            bucket?.Clear();
        _lowest = 0;
        _count = 0;
    }

    public void Enqueue(int cell, int priority)
    {
        Queue<int> bucket = _buckets[priority & (_buckets.Length - 1)] ??= new Queue<int>();
        bucket.Enqueue(cell);
        _count++;
    }

    public bool TryDequeue(out int cell, out int priority)
    {
        for (; _count > 0; _lowest++)
        {
            if (_buckets[_lowest & (_buckets.Length - 1)] is { Count: > 0 } bucket)
            {
                cell = bucket.Dequeue();
                priority = _lowest;
                _count--;
                return true;
            }
        }
        cell = priority = 0;
        return false;
    }
}
